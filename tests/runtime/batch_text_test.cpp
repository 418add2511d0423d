// The fast ways to read and write a table, against the standard library and against each other.

#include "runtime/program/batch/buffer.hpp"
#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/batch/read/decimals.hpp"
#include "runtime/program/batch/read/delimited.hpp"
#include "runtime/program/batch/read/fixed_point.hpp"
#include "runtime/program/batch/read/number_text.hpp"
#include "runtime/program/bulk/shortest.hpp"
#include "tests/support/catch.hpp"

#include <bit>
#include <charconv>
#include <cmath>
#include <random>

using namespace flx;
using namespace flx::batch;

namespace {

/// The standard library's shortest digits, laid out by the documented rule.
std::string expected_text(double value) {
  const bool is_fixed = value == 0 || (std::fabs(value) >= 1e-4 && std::fabs(value) < 1e16);
  char text[64];
  return {text, std::to_chars(text, std::end(text), value,
                              is_fixed ? std::chars_format::fixed : std::chars_format::scientific)
                    .ptr};
}

std::vector<double> awkward_doubles() {
  std::vector<double> values = {0.0, -0.0, 5e-324, 1.7976931348623157e308};
  const auto add_with_neighbours = [&](double value) {
    values.insert(values.end(), {value, std::nextafter(value, 0), -std::nextafter(value, HUGE_VAL)});
  };
  for (int exponent = -1074; exponent < 1024; ++exponent)
    add_with_neighbours(std::ldexp(1, exponent));
  for (int exponent = -320; exponent < 309; ++exponent)
    add_with_neighbours(std::strtod(("1e" + std::to_string(exponent)).c_str(), nullptr));
  std::mt19937_64 random(1);
  for (int count = 0; count < 50'000; ++count) {
    values.push_back(std::bit_cast<double>(random() & ~(std::uint64_t{1} << 52)));
    values.push_back(std::ldexp(static_cast<double>(random() >> 11), static_cast<int>(random() % 80) - 75));
    values.push_back(
        std::ldexp(static_cast<double>(random() >> (11 + random() % 53)), -static_cast<int>(random() % 30)));
    values.push_back(static_cast<double>(random() % 1'000'000) / std::pow(10, random() % 12));
  }
  return values;
}

std::string random_text(std::mt19937_64& random, std::string_view alphabet, std::size_t size) {
  std::string text(size, ' ');
  for (char& character : text)
    character = alphabet[random() % alphabet.size()];
  return text;
}

} // namespace

TEST_CASE("numbers are written with the shortest digits", "[batch]") {
  std::vector<double> values = awkward_doubles();
  const std::size_t count = values.size();
  values.resize(bulk::Kernel::padded(count));
  std::vector<bulk::NumberText> texts(count + 1);
  bulk::write_shortest(values.data(), count, texts.data(), GENERATE(bulk::Simd::None, bulk::Simd::Avx2));
  std::size_t index = 0;
  const auto written = [&] { return std::string(texts[index].bytes, texts[index].size); };
  while (index + 1 < count && written() == expected_text(values[index]))
    ++index;
  CHECK(written() == expected_text(values[index]));
}

#ifdef __x86_64__
TEST_CASE("decimals that are read in vectors are correctly rounded", "[batch]") {
  if (bulk::supported_simd() < bulk::Simd::Avx2)
    return;
  // The first three lie halfway between two doubles.
  std::vector<std::string> cells = {
      "9007199254740993", "4503599627370497.5", "1125899906842624.125", "-0", "-0.0", "5.", ".5"};
  const std::vector<std::string> others = {"",    "-",  ".",   "1.2.3", "1e5",  "1-",
                                           "--1", " 1", "1/2", "1:2",   "\xB1", std::string(40, '1')};
  std::mt19937_64 random(2);
  while (cells.size() < 100'000) {
    std::string digits = random_text(random, random() % 4 == 0 ? "09" : "0123456789", 1 + random() % 22);
    cells.push_back((random() % 2 == 0 ? "-" : "") +
                    digits.insert(random() % (digits.size() + 1), random() % 8 == 0 ? "" : "."));
  }
  const std::size_t numbers = cells.size();
  cells.insert(cells.end(), others.begin(), others.end());
  Buffer text;
  std::vector<std::int32_t> marks = {-1};
  for (const std::string& cell : cells) {
    text.append(cell + ",");
    marks.push_back(static_cast<std::int32_t>(text.size()) - 1);
  }
  std::vector<double> values(cells.size() + 3);
  CHECK_FALSE(read_decimals({text.view().data(), marks.data(), 1, &marks[1], 1}, cells.size(),
                            DecimalMark::Point, values.data()));

  std::size_t declined = 0;
  std::string misread;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const double expected = std::strtod(cells[index].c_str(), nullptr);
    if (std::isnan(values[index]))
      ++declined;
    else if (index >= numbers ||
             std::bit_cast<std::uint64_t>(values[index]) != std::bit_cast<std::uint64_t>(expected))
      misread += cells[index] + "\n";
  }
  CHECK(misread.empty());
  CHECK(declined < cells.size() / 50);
}

TEST_CASE("a column with fixed decimals is read up to its first other cell", "[batch]") {
  if (bulk::supported_simd() < bulk::Simd::Avx2)
    return;
  std::mt19937_64 random(3);
  for (int round = 0; round < 4000; ++round) {
    const std::size_t decimals = random() % 14;
    std::vector<std::string> cells(8);
    for (std::string& cell : cells) {
      const std::string fraction = decimals == 0 ? "" : "." + random_text(random, "0123456789", decimals);
      cell = random() % 2 == 0 ? "-" : "";
      cell += random_text(random, "0123456789", 1 + random() % (16 - cell.size() - fraction.size()));
      cell += fraction;
    }
    const std::string other = random_text(random, "1.-", random() % 5) + (round % 4 == 0 ? cells[0] : "");
    cells[4 + random() % 4] = other;
    Buffer text;
    std::vector<std::int32_t> marks = {-1};
    for (const std::string& cell : cells) {
      text.append(cell + ",");
      marks.push_back(static_cast<std::int32_t>(text.size()) - 1);
    }
    double values[8];
    const std::size_t count =
        read_fixed_point({text.view().data(), marks.data(), 1, &marks[1], 1}, 8, '.', values);
    CAPTURE(cells);
    REQUIRE(count >= 4);
    for (std::size_t index = 0; index < count; ++index) {
      char* end = nullptr;
      const double expected = std::strtod(cells[index].c_str(), &end);
      REQUIRE((!cells[index].empty() && *end == 0));
      REQUIRE(std::bit_cast<std::uint64_t>(values[index]) == std::bit_cast<std::uint64_t>(expected));
    }
  }
}
#endif

TEST_CASE("numbers are read as people write them", "[batch]") {
  constexpr NumberStyle point{DecimalMark::Point, true};
  constexpr NumberStyle comma{DecimalMark::Comma, true};
  constexpr NumberStyle unknown{DecimalMark::Unknown, false};
  const std::tuple<const char*, NumberStyle, const char*> readable[] = {{"1,234.5", point, "1234.5"},
                                                                        {"1.234,5", comma, "1234.5"},
                                                                        {"1\u202F234,5", unknown, "1234.5"},
                                                                        {"1'234'567", point, "1234567"},
                                                                        {"12,34,567", point, "1234567"},
                                                                        {"1,234", point, "1234"},
                                                                        {"1,234", comma, "1.234"},
                                                                        {"0,123", unknown, "0.123"},
                                                                        {"1.234.567", unknown, "1234567"},
                                                                        {"−5", point, "-5"},
                                                                        {"($1,200)", point, "-1200"},
                                                                        {"5-", point, "-5"},
                                                                        {"+.5E+03", point, "0.5e3"},
                                                                        {"2,5 %", comma, "2.5e-2"},
                                                                        {"１２．５", point, "12.5"},
                                                                        {"12,50 \x80", comma, "12.50"},
                                                                        {"-1/3", point, "-1/3"},
                                                                        {"-Inf", point, "-infinity"}};
  for (const auto& [text, style, plain] : readable)
    CHECK(to_plain_number(text, style).text == plain);

  for (const char* text : {"abc", "1 2", "12,34.5", "1,2,3", "--5", "-5-", "1e", "NaN", "0x10", "03/04",
                           "1.2.2024", "12:30", "%", "5 kg"})
    CHECK(to_plain_number(text, unknown).fault == NumberFault::NotANumber);
  CHECK(to_plain_number("1.234", unknown).fault == NumberFault::Ambiguous);
  CHECK(to_plain_number("1,234", {DecimalMark::Point, false}).fault == NumberFault::Ambiguous);
  CHECK(to_plain_number("1,5", point).fault == NumberFault::OtherMark);
}

TEST_CASE("chunks are cut where the splitter ends records", "[batch]") {
  std::mt19937_64 random(3);
  std::string mismatches;
  for (int round = 0; round < 3000; ++round) {
    const Syntax syntax{.delimiter = round % 4 == 0 ? ' ' : ','};
    Buffer buffer;
    buffer.append(random_text(random, "aaa,, \"\"\n\r", random() % 200) + "a");
    const std::string_view text = buffer.view();
    DelimitedSplitter splitter(text, syntax.delimiter);
    std::vector<std::size_t> ends;
    for (Record record(2); splitter.next(record);)
      ends.push_back(splitter.position() - text.data());
    ends.back() = not_found; // The last has no line end.
    const std::size_t from = random() % text.size();
    if (last_record_end(text, syntax) != (ends.size() > 1 ? ends[ends.size() - 2] : not_found) ||
        first_record_end(text, from, syntax) != *std::upper_bound(ends.begin(), ends.end(), from))
      mismatches.append(text).append("\n----\n");
  }
  CHECK(mismatches.empty());
}
