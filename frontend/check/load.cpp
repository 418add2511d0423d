#include "frontend/check/load.hpp"

#include "frontend/check/clauses.hpp"
#include "frontend/check/exports.hpp"
#include "frontend/cxgraph/read.hpp"
#include "frontend/euclidean/read.hpp"
#include "frontend/evaluate/calculus/calculus.hpp"
#include "frontend/fluxion/read.hpp"
#include "frontend/kotlingrad/read.hpp"
#include "runtime/io/io_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace flx::frontend {
namespace {

namespace fs = std::filesystem;

struct Notation {
  std::string_view extension;
  void (*read)(const Reading&);
};

/// A file with any other extension is read as the first.
constexpr Notation notations[] = {
    {".flx", fluxion::read}, {".euc", euclidean::read}, {".cxg", cxgraph::read}, {".kg", kotlingrad::read}};

const Notation* find_notation(const fs::path& path) {
  for (const Notation& notation : notations)
    if (path.extension() == notation.extension)
      return &notation;
  return nullptr;
}

std::string identity_of(const fs::path& path) {
  std::error_code failure;
  const fs::path canonical = fs::weakly_canonical(path, failure);
  return failure ? path.string() : canonical.string();
}

std::optional<fs::path> find_module(const std::vector<std::string>& folders, const std::string& name) {
  std::error_code ignored;
  for (const std::string& folder : folders)
    for (const Notation& notation : notations)
      if (fs::path path = fs::path(folder) / (name + std::string(notation.extension));
          fs::is_regular_file(path, ignored))
        return path;
  return std::nullopt;
}

} // namespace

Loader::Loader(Program& program, Diagnostics& diagnostics, std::vector<std::string> search_path)
    : program_(program), diagnostics_(diagnostics), search_path_(std::move(search_path)) {
  install_calculus();
}

void Loader::load_main(const std::string& path, std::string_view bytes, bool interactive) {
  program_.main().path = path;
  loaded_[identity_of(path)] = &program_.main();
  read(program_.main(), path, bytes, interactive);
  if (interactive)
    return;
  check_clauses(program_, diagnostics_);
  check_exports(program_, diagnostics_);
}

void Loader::read(Module& module, const std::string& path, std::string_view bytes, bool interactive) {
  const Notation* notation = find_notation(path);
  const auto introduce_here = [&](const std::string& name, Span span) {
    return introduce(module, name, span);
  };
  being_read_.push_back(&module);
  (notation != nullptr ? *notation : notations[0])
      .read({program_, module, program_.sources.add(path, bytes), diagnostics_, introduce_here, interactive});
  being_read_.pop_back();
}

std::vector<std::string> Loader::folders_for(const Module& importer) const {
  std::vector<std::string> folders{fs::path(importer.path).parent_path().string()};
  folders.insert(folders.end(), search_path_.begin(), search_path_.end());
  return folders;
}

const Module* Loader::introduce(const Module& importer, const std::string& name, Span span) {
  const auto path = find_module(folders_for(importer), name);
  if (!path) {
    report_missing(importer, name, span);
    return nullptr;
  }
  if (const auto known = loaded_.find(identity_of(*path)); known != loaded_.end()) {
    const auto start = std::find(being_read_.begin(), being_read_.end(), known->second);
    if (start == being_read_.end())
      return known->second;
    std::string cycle;
    for (auto link = start; link != being_read_.end(); ++link)
      cycle += fs::path((*link)->path).stem().string() + " -> ";
    diagnostics_.error(
        span,
        fmt::format(
            "modules introduce each other in a cycle, {}{}; move what they share into a module of its own",
            cycle, name));
    return nullptr;
  }
  try {
    const std::string bytes = read_source_file(path->string());
    Module& module = program_.modules.emplace_back(Module{name, path->string()});
    loaded_[identity_of(*path)] = &module;
    read(module, module.path, bytes, false);
    return &module;
  } catch (const IoError& failure) {
    diagnostics_.error(span, failure.what());
    return nullptr;
  }
}

void Loader::report_missing(const Module& importer, const std::string& name, Span span) {
  std::vector<std::string> stems;
  for (const std::string& folder : folders_for(importer)) {
    std::error_code ignored;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, ignored), end; entry != end;
         entry.increment(ignored))
      if (find_notation(entry->path()) != nullptr)
        stems.push_back(entry->path().stem().string());
  }
  std::sort(stems.begin(), stems.end());
  const auto meant = closest_name(name, {stems.begin(), stems.end()});
  diagnostics_.error(
      span,
      meant ? fmt::format("there is no module `{}`; did you mean `{}`?", name, *meant)
            : fmt::format(
                  "there is no module `{0}`; put {0}.flx beside this file, or name its folder with -I", name),
      meant.value_or(""));
}

} // namespace flx::frontend
