#include "frontend/check/load.hpp"

#include "frontend/check/clauses.hpp"
#include "frontend/check/exports.hpp"
#include "frontend/cxgraph/read.hpp"
#include "frontend/euclidean/read.hpp"
#include "frontend/evaluate/calculus/calculus.hpp"
#include "frontend/extension/native_context.hpp"
#include "frontend/fluxion/read.hpp"
#include "frontend/kotlingrad/read.hpp"
#include "runtime/io/io_error.hpp"
#include "runtime/program/bulk/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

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
    if (bulk::ascii_lowercase(path.extension().string()) == notation.extension)
      return &notation;
  return nullptr;
}

std::string identity_of(const fs::path& path) {
  std::error_code failure;
  const fs::path canonical = fs::weakly_canonical(path, failure);
  return failure ? path.string() : canonical.string();
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

bool is_same(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return fs::equivalent(a.empty() ? "." : a, b.empty() ? "." : b, ignored);
}

constexpr const char* extension_suffix = ".so";

} // namespace

/// A module's files, of which one may be missing.
struct Loader::Found {
  std::string source;
  std::string extension;
  bool is_in_library = false;

  const std::string& path() const { return source.empty() ? extension : source; }
};

Loader::Loader(Program& program, Diagnostics& diagnostics, std::vector<std::string> search_path,
               Library library)
    : program_(program), diagnostics_(diagnostics), search_path_(std::move(search_path)),
      library_(std::move(library)) {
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
  if (!library_.folder.empty())
    folders.push_back(library_.folder);
  return folders;
}

std::optional<Loader::Found> Loader::find(const Module& importer, const std::string& name) const {
  std::optional<Found> itself;
  for (const std::string& folder : folders_for(importer)) {
    Found found{.is_in_library = !library_.folder.empty() && is_same(folder, library_.folder)};
    const std::string stem = (fs::path(folder) / name).string();
    for (const Notation& notation : notations)
      if (const std::string path = stem + std::string(notation.extension);
          found.source.empty() && is_file(path))
        found.source = path;
    // An extension is native code, so it is loaded only from a folder that the user has named.
    const auto is_this = [&](const std::string& named) { return is_same(folder, named); };
    if (is_file(stem + extension_suffix) &&
        (found.is_in_library || std::any_of(search_path_.begin(), search_path_.end(), is_this)))
      found.extension = fs::absolute(stem + extension_suffix).string();
    // A program named `Calculus.flx` may use the library's `Calculus`.
    if (!found.path().empty() && is_same(found.path(), importer.path))
      itself = found;
    else if (!found.path().empty())
      return found;
  }
  return itself;
}

const Module* Loader::introduce(const Module& importer, const std::string& name, Span span) {
  const auto found = find(importer, name);
  if (!found) {
    report_missing(importer, name, span);
    return nullptr;
  }
  const auto known = loaded_.find(identity_of(found->path()));
  if (known == loaded_.end())
    return load(*found, name, span);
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

const Module* Loader::load(const Found& found, const std::string& name, Span span) {
  try {
    const std::string bytes = found.source.empty() ? "" : read_source_file(found.source);
    const NativeContext* native =
        found.is_in_library && library_.native_part != nullptr ? library_.native_part(name) : nullptr;
    if (!found.extension.empty()) {
      native = &NativeContext::open(name, found.extension);
      program_.sources.add(found.extension, ""); // For --depfile.
    }
    Module& module = program_.modules.emplace_back(Module{name, found.path()});
    loaded_[identity_of(module.path)] = &module;
    if (native != nullptr)
      native->declare_in(program_, module);
    if (!found.source.empty())
      read(module, module.path, bytes, false);
    return &module;
  } catch (const IoError& failure) {
    diagnostics_.error(span, failure.what());
  } catch (const ExtensionError& failure) {
    diagnostics_.error(span, fmt::format("cannot load the extension `{}`: {}", name, failure.what()));
  }
  return nullptr;
}

void Loader::forget_modules(std::size_t count) {
  being_read_.clear();
  for (std::size_t index = count; index < program_.modules.size(); ++index)
    std::erase_if(loaded_, [&](const auto& entry) { return entry.second == &program_.modules[index]; });
}

std::vector<std::string> Loader::available_to(const Module& importer) const {
  std::set<std::string> stems;
  for (const std::string& folder : folders_for(importer)) {
    std::error_code ignored;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, ignored), end; entry != end;
         entry.increment(ignored)) {
      const fs::path& path = entry->path();
      if (find_notation(path) != nullptr ||
          (path.extension() == extension_suffix && find(importer, path.stem().string())))
        stems.insert(path.stem().string());
    }
  }
  return {stems.begin(), stems.end()};
}

void Loader::report_missing(const Module& importer, const std::string& name, Span span) {
  if (const fs::path beside = fs::path(importer.path).parent_path();
      is_file(beside / (name + extension_suffix)))
    return diagnostics_.error(span,
                              fmt::format("{}{} is native code, which is loaded only from a folder that -I "
                                          "names; add `-I {}` if you trust it",
                                          name, extension_suffix, beside.empty() ? "." : beside.string()));
  const std::vector<std::string> stems = available_to(importer);
  const auto meant = closest_name(name, {stems.begin(), stems.end()});
  diagnostics_.error(
      span,
      meant ? fmt::format("there is no module `{}`; did you mean `{}`?", name, *meant)
            : fmt::format(
                  "there is no module `{0}`; put {0}.flx beside this file, or name its folder with -I", name),
      meant.value_or(""));
}

} // namespace flx::frontend
