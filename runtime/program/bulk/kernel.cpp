#include "runtime/program/bulk/kernel.hpp"

#include <algorithm>

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace flx::bulk {
namespace {

#ifdef __x86_64__
bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/// __builtin_cpu_supports would ask the processor at every start, which is slow in a virtual machine.
Simd detect_simd() {
  constexpr unsigned avx_registers = 0x06;
  constexpr unsigned avx512_registers = 0xE6;
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_FMA))
    return Simd::Baseline;
  unsigned saved_registers = 0;
  asm("xgetbv" : "=a"(saved_registers), "=d"(edx) : "c"(0));
  if (!has_all(saved_registers, avx_registers) || !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ||
      !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2))
    return Simd::Baseline;
  const bool has_avx512 =
      has_all(saved_registers, avx512_registers) &&
      has_all(ebx, bit_AVX512F | bit_AVX512DQ | bit_AVX512CD | bit_AVX512BW | bit_AVX512VL);
  return has_avx512 ? Simd::Avx512 : Simd::Avx2;
}
#else
Simd detect_simd() { return Simd::Baseline; }
#endif

std::size_t count_scalars(const Port* ports, int count) {
  std::size_t scalars = 0;
  for (int index = 0; index < count; ++index)
    scalars += ports[index].scalars();
  return scalars;
}

} // namespace

Simd supported_simd() {
  static const Simd supported = detect_simd();
  return supported;
}

Kernel::Kernel(const NativeFunction& function, Simd limit)
    : point_(function.point), input_count_(count_scalars(function.parameters, function.parameter_count)),
      output_count_(count_scalars(function.results, function.result_count)) {
  const ArrayKernel by_width[] = {nullptr, function.baseline, function.avx2, function.avx512};
  for (int level = static_cast<int>(std::min(limit, supported_simd())); level > 0 && !array_; --level)
    array_ = by_width[level];
}

void Kernel::run(double* const* inputs, double* const* outputs, std::size_t count) const {
  if (count == 0)
    return;
  if (array_ != nullptr) {
    for (std::size_t input = 0; input < input_count_; ++input)
      std::fill(inputs[input] + count, inputs[input] + padded(count), inputs[input][count - 1]);
    array_(inputs, outputs, padded(count));
    return;
  }
  std::vector<double> scalars(input_count_ + output_count_);
  double* const results = scalars.data() + input_count_;
  for (std::size_t index = 0; index < count; ++index) {
    for (std::size_t input = 0; input < input_count_; ++input)
      scalars[input] = inputs[input][index];
    point_(scalars.data(), results);
    for (std::size_t output = 0; output < output_count_; ++output)
      outputs[output][index] = results[output];
  }
}

Columns::Columns(std::size_t count, std::size_t length) {
  // One cache line between columns keeps a row's values from competing for one cache set.
  const std::size_t stride = Kernel::padded(length) + 8;
  values_.resize(count * stride);
  for (std::size_t column = 0; column < count; ++column)
    starts_.push_back(values_.data() + column * stride);
}

} // namespace flx::bulk
