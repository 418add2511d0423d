#include "codegen/kernel/print/native.hpp"

#include "codegen/kernel/print/functions.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// Each width of vector takes Clang about as long as the scalar form does, so a long kernel gets fewer.
constexpr std::size_t most_nodes_for_all_widths = 600;

std::string ports(const std::string& name, const std::vector<Block>& blocks) {
  if (blocks.empty())
    return "constexpr const ::flx::Port* " + name + " = nullptr;\n";
  Texts entries;
  for (const Block& block : blocks) {
    const char* element = block.element == Element::Real      ? "Real"
                          : block.element == Element::Integer ? "Integer"
                          : block.element == Element::Complex ? "Complex"
                                                              : "Boolean";
    entries.push_back(fmt::format("{{{}, ::flx::Element::{}, {}, {}, {}}}", string_literal(block.name),
                                  element, block.rows, block.columns, block.is_matrix));
  }
  return wrapped("constexpr ::flx::Port " + name + "[] = {", entries, "};\n");
}

bool takes_integers(const Kernel& kernel) {
  return std::any_of(kernel.parameters.begin(), kernel.parameters.end(),
                     [](const Block& block) { return block.element == Element::Integer; });
}

/// A PointKernel that calls the WholeKernel.
std::string converting_kernel(const Kernel& kernel, const std::string& name, const std::string& whole) {
  const Nodes inputs = scalars_of(kernel.parameters);
  Texts places;
  for (std::size_t i = 0; i < inputs.size(); ++i)
    if (inputs[i]->type == Type::Integer)
      places.push_back(std::to_string(i));
  return fmt::format(R"(void {}(const double* in, double* out) {{
  constexpr int places[] = {{{}}};
  long long whole[{}];
  bool fit = true;
  for (const int k : places) {{
    fit = fit && flx::abs(in[k]) < 0x1p63 && in[k] == flx::floor(in[k]);
    whole[k] = fit ? static_cast<long long>(in[k]) : 0;
  }}
  if (fit)
    return {}(in, whole, out);
  for (int k = 0; k < {}; ++k)
    out[k] = flx::not_a_number<double>();
}}

)",
                     name, joined(places), inputs.size(), whole, scalars_of(kernel.results).size());
}

/// A WholeKernel if it takes integers.
std::string point_kernel(const Kernel& kernel, const std::string& name, FileScope& file) {
  FunctionScope scope = file.function();
  scope.names.reserve("in");
  scope.names.reserve("out");
  scope.names.reserve("whole");
  const Nodes outputs = scalars_of(kernel.results);
  BodyWriter body(scope, {{roots_for(kernel.results, file)}});
  std::size_t inputs = 0;
  for (const Block& block : kernel.parameters)
    for (std::size_t i = 0; i < block.scalars.size(); ++i)
      body.load(block.scalars[i], scalar_name(block, i),
                fmt::format("{}[{}]{}", block.element == Element::Integer ? "whole" : "in", inputs++,
                            block.element == Element::Boolean ? " != 0" : ""));
  body.begin(0);
  for (const std::size_t i : store_order(outputs, 1))
    body.write(fmt::format("out[{}] = {};\n", i, body.value(outputs[i])));
  std::size_t first = 0;
  for (const Block& block : kernel.results) {
    if (has_nan_cells(block, file))
      limit_to_domain(scope, body, block, fmt::format("(out + {})", first));
    first += block.scalars.size();
  }
  return fmt::format(
      "void {}([[maybe_unused]] const double* in, {}double* out) {{\n  using T [[maybe_unused]] "
      "= double;\n{}}}\n\n",
      name, takes_integers(kernel) ? "[[maybe_unused]] const long long* whole, " : "",
      indented(complete_body(file, scope, body)));
}

std::string native_function(const Kernel& kernel, std::size_t number, FileScope& file) {
  const std::string point = file.details.unique(kernel.name + "_point");
  const std::string lanes = runs_on_lanes(kernel) ? file.details.unique(kernel.name + "_lanes") : "";
  std::string details = recursive_functions(kernel, kernel.name, file);
  const std::string whole = takes_integers(kernel) ? file.details.unique(kernel.name + "_whole") : "";
  details += point_kernel(kernel, whole.empty() ? point : whole, file);
  details += whole.empty() ? "" : converting_kernel(kernel, point, whole);
  details += lanes.empty() ? "" : lanes_kernel(kernel, lanes, file);

  const bool is_short = reachable(scalars_of(kernel.results)).size() <= most_nodes_for_all_widths;
  const auto array_kernel = [&](const char* width, bool wanted) {
    return lanes.empty() || !wanted ? "nullptr" : fmt::format("FLUXION_{}(detail::{})", width, lanes);
  };
  const std::string suffix = std::to_string(number);
  return "namespace detail {\n\n" + details + "} // namespace detail\n\n" +
         ports("parameters_" + suffix, kernel.parameters) + ports("results_" + suffix, kernel.results) +
         wrapped("constexpr ::flx::NativeFunction function_" + suffix + "{",
                 {"parameters_" + suffix, std::to_string(kernel.parameters.size()), "results_" + suffix,
                  std::to_string(kernel.results.size()), "detail::" + point,
                  array_kernel("BASELINE", is_short), array_kernel("AVX2", true),
                  array_kernel("AVX512", is_short), whole.empty() ? "nullptr" : "detail::" + whole},
                 "};\n\n");
}

} // namespace

std::string print_native(const std::vector<Kernel>& kernels) {
  if (kernels.empty())
    return "";
  FileScope file(true);
  file.helpers.need("arrays");
  std::string functions;
  for (std::size_t number = 0; number < kernels.size(); ++number)
    functions += native_function(kernels[number], number, file);
  return fmt::format(R"(#include <runtime/program/native.hpp>
#if __has_include(<features.h>)
#include <features.h>
#endif

#define FLUXION_LIBMVEC
// The inline sine, cosine and arctangent would double the time to build.
#define FLUXION_LIBM_ONLY
// A fused multiply-add would make results depend on the processor.
#ifdef __clang__
#pragma clang fp contract(off)
#else
#pragma GCC optimize("fp-contract=off")
#endif
#pragma GCC diagnostic ignored "-Wpsabi"

{}namespace native {{

namespace flx = ::{};

#define FLUXION_BASELINE(kernel) flx::lanes::run_baseline<kernel, double>
#ifdef __x86_64__
#define FLUXION_AVX2(kernel) flx::lanes::run_avx2<kernel, double>
#define FLUXION_AVX512(kernel) flx::lanes::run_avx512<kernel, double>
#else
#define FLUXION_AVX2(kernel) nullptr
#define FLUXION_AVX512(kernel) nullptr
#endif

{}}} // namespace native
)",
                     file.helpers.text(Helpers::Library::None), Helpers::name_space(), functions);
}

} // namespace flx::kernel
