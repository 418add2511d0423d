#include "include/fluxion/fluxion.h"

#include "algebra/flint_guard.hpp"
#include "embed/session.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/stack.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/doubles.hpp"
#include "runtime/value/objects.hpp"
#include "stdlib/library.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <memory>
#include <mutex>

namespace {

using namespace flx;

/// `lib/fluxc`, beside this library. It is found on loading, while a relative path still means what it did.
const std::string home = [] {
  static const char anchor = 0;
  Dl_info info{};
  const std::unique_ptr<char, decltype(&std::free)> file(
      dladdr(&anchor, &info) != 0 ? realpath(info.dli_fname, nullptr) : nullptr, &std::free);
  const std::string path = file ? file.get() : "";
  return path.empty() ? path : path.substr(0, path.rfind('/')) + "/fluxc";
}();

/// Formulas are shared by all sessions, and are not made for threads.
std::mutex one_at_a_time;

} // namespace

struct fluxion_session {
  embed::Session session{{}, stdlib::library_in(home)};
  Limits limits;
  embed::Reply reply;
};

namespace {

fluxion_status in_session(fluxion_session* session, FunctionRef<fluxion_status()> work) noexcept {
  if (session == nullptr)
    return FLUXION_INVALID;
  const std::lock_guard lock(one_at_a_time);
  const MemoryGuard memory;
  const FlintGuard flint;
  try {
    const LineScope scope;
    limits() = session->limits;
    embed::forget_interrupt();
    return static_cast<fluxion_status>(run_on_deep_stack([&]() -> int { return work(); }));
  } catch (const Interrupted&) {
    return FLUXION_INTERRUPTED;
  } catch (...) {
    recover_memory();
    return FLUXION_FAILED;
  }
}

Value as_matrix(const Value& given) {
  Value value = plain(given);
  if (value.is_matrix())
    return value;
  auto cells = value.is_collection() ? all_elements(value) : std::vector{value};
  if (!cells)
    throw_undefined("The collection is endless.");
  const bool has_rows =
      !cells->empty() && cells->front().is_matrix() && cells->front().as<Matrix>().is_vector();
  std::vector<Value> scalars;
  for (const Value& cell : *cells) {
    if (has_rows && !(cell.is_matrix() && cell.as<Matrix>().has_shape_of(cells->front().as<Matrix>())))
      throw_undefined("The elements differ in shape.");
    for (const Value& scalar : has_rows ? Values(cell.as<Matrix>().cells) : Values(&cell, &cell + 1))
      scalars.push_back(scalar);
  }
  const std::size_t width = has_rows ? scalars.size() / cells->size() : 1;
  return make_matrix(cells->size(), width, std::move(scalars));
}

fluxion_status write_doubles(const Matrix& matrix, double* values, std::size_t capacity) {
  std::vector<double> numbers;
  for (const Value& cell : matrix.cells) {
    const auto number = cell.has_formula() ? nearest_double(plain(cell).formula()) : std::nullopt;
    if (!number)
      return FLUXION_NOT_NUMBERS;
    numbers.push_back(*number);
  }
  if (numbers.size() > capacity)
    return FLUXION_TOO_SMALL;
  std::copy(numbers.begin(), numbers.end(), values);
  return FLUXION_OK;
}

} // namespace

const char* fluxion_version() { return FLUXC_VERSION; }

fluxion_session* fluxion_open() {
  const std::lock_guard lock(one_at_a_time);
  try {
    limits() = {};
    embed::forget_interrupt();
    return new fluxion_session;
  } catch (...) {
    return nullptr;
  }
}

void fluxion_close(fluxion_session* session) {
  in_session(session, [&] {
    delete session;
    return FLUXION_OK;
  });
}

fluxion_status fluxion_set_option(fluxion_session* session, fluxion_option option, long long value) {
  return in_session(session, [&] {
    if (option == FLUXION_LATEX)
      session->session.format = value != 0 ? Format::Latex : Format::Text;
    else if (option == FLUXION_BIGNUM)
      session->limits.bignum = value != 0;
    else if (option == FLUXION_MAX_WORK && value > 0)
      session->limits.work = static_cast<std::uint64_t>(value);
    else
      return FLUXION_INVALID;
    return FLUXION_OK;
  });
}

fluxion_status fluxion_add_folder(fluxion_session* session, const char* folder) {
  return in_session(session, [&] {
    if (folder == nullptr)
      return FLUXION_INVALID;
    session->session.loader().add_folder(folder);
    return FLUXION_OK;
  });
}

fluxion_status fluxion_evaluate(fluxion_session* session, const char* text) {
  return in_session(session, [&] {
    if (text == nullptr)
      return FLUXION_INVALID;
    session->reply = session->session.evaluate(text);
    for (std::string* lines : {&session->reply.output, &session->reply.messages})
      if (lines->ends_with('\n'))
        lines->pop_back();
    constexpr fluxion_status statuses[] = {FLUXION_OK, FLUXION_INVALID, FLUXION_FAILED, FLUXION_INTERRUPTED};
    return statuses[static_cast<std::size_t>(session->reply.verdict)];
  });
}

const char* fluxion_output(const fluxion_session* session) {
  return session != nullptr ? session->reply.output.c_str() : "";
}

const char* fluxion_messages(const fluxion_session* session) {
  return session != nullptr ? session->reply.messages.c_str() : "";
}

fluxion_status fluxion_doubles(fluxion_session* session, double* values, size_t capacity, size_t* rows,
                               size_t* columns) {
  return in_session(session, [&] {
    if (values == nullptr && capacity > 0)
      return FLUXION_INVALID;
    const Budget budget(limits().work);
    const Value table = session->reply.value ? guarded([&] { return as_matrix(*session->reply.value); }) : 0;
    if (!table.is_matrix())
      return FLUXION_NOT_NUMBERS;
    if (rows != nullptr)
      *rows = table.as<Matrix>().rows;
    if (columns != nullptr)
      *columns = table.as<Matrix>().columns;
    return write_doubles(table.as<Matrix>(), values, capacity);
  });
}

void fluxion_interrupt() { request_interrupt(); }
