#include "stdlib/reference.hpp"

#include "frontend/extension/native_context.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::stdlib {
namespace {

std::string markdown_of(const std::string& comment) {
  const std::size_t examples = ("\n" + comment).find("\n> ");
  const std::string prose = comment.substr(0, examples);
  if (examples == std::string::npos)
    return prose.empty() ? "" : "\n" + prose + "\n";
  return fmt::format("\n{}\n```text\n{}\n```\n", prose, comment.substr(examples));
}

} // namespace

std::string signature_of(const frontend::GlobalName& name) {
  if (const frontend::NativeMember* member = frontend::native_member(name))
    return member->signature;
  const std::string scope = name.module.empty() ? "" : name.module + "::";
  std::string lines;
  for (const frontend::Statement* clause : name.definitions)
    if (name.has_clauses && clause->kind == frontend::StatementKind::Define)
      lines += (lines.empty() ? "" : "\n") + scope + clause->signature;
  return lines.empty() ? scope + name.name : lines;
}

std::string description_of(const frontend::Program& program, const frontend::Module& module) {
  const auto& files = program.sources.files();
  const auto file = std::find_if(files.rbegin(), files.rend(),
                                 [&](const auto& other) { return other.path == module.path; });
  std::string description;
  std::string_view rest = file != files.rend() ? std::string_view(file->text) : "";
  while (rest.starts_with(";;")) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    description += description.empty() ? "" : "\n";
    description += line.substr(std::min(line.find_first_not_of("; "), line.size()));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  return rest.empty() || rest.starts_with('\n') ? description : "";
}

std::string reference_of(const frontend::Program& program, const frontend::Module& module) {
  std::string page =
      fmt::format("<!-- Written by `fluxc doc {0}` from the comments in its source. -->\n# {0}\n{1}",
                  module.name, markdown_of(description_of(program, module)));
  for (const frontend::GlobalName* member : module.exports) {
    const std::string signature = signature_of(*member);
    const std::string last_clause = signature.substr(signature.rfind('\n') + 1);
    page += fmt::format("\n## `{}`\n{}", last_clause.substr(module.name.size() + 2),
                        markdown_of(member->comment));
  }
  return page;
}

} // namespace flx::stdlib
