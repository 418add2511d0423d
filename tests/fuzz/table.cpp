// Runs a batch over any bytes as its table.

#include "runtime/program/batch/batch.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>

namespace {

constexpr flx::Port parameters[] = {{"x", flx::Element::Real, 1, 1, false},
                                    {"y", flx::Element::Real, 1, 1, false}};
constexpr flx::Port result{"f", flx::Element::Real, 1, 1, false};

void divide(const double* in, double* out) { out[0] = in[0] / in[1]; }

constexpr flx::NativeFunction quotient{parameters, 2, &result, 1, divide, nullptr, nullptr, nullptr};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const int table = memfd_create("table", 0);
  if (ftruncate(table, 0) != 0 || pwrite(table, bytes, size, 0) != static_cast<ssize_t>(size))
    return 0;
  std::vector<std::string> words{
      "f", "--batch", "/proc/self/fd/" + std::to_string(table), "-o", "/dev/null", "--threads", "1"};
  if (size % 2 == 0)
    words.emplace_back("--keep");
  const std::array functions{flx::bulk::ExportedFunction{"f", &quotient}};
  flx::batch::run(functions, words);
  return 0;
}
