// A built executable's --batch and --grid, run as a user runs them.

#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <cmath>
#include <random>

using namespace flx::test;
using namespace std::string_literals;

namespace {

constexpr const char* source = R"(
export f(x, y) := x + 2*y
export g(x) := sqrt(x)
export wave(x, y) := ln(x/y)*exp(-y) + sin(x) + x^(-y)
export cased(T, t) := T - t
export scaled(p: dR^2, k) := k*p
export squared(z: dC) := z^2
export next(n: dZ) := n + 1
export positive(x) := x > 0
export area(M: dR^(2, 2)) := det(M)
export halves := n -> 1/2^n
export pair(x) := {x, x + 1}
)";

/// One folder for all tests, with the program built once as `./p`.
const Sandbox& sandbox() {
  static const Sandbox folder;
  static const Outcome built = folder.fluxc({folder.write("p.flx", source), "-o", "p"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  return folder;
}

Outcome shell(const std::string& command, const std::string& input = "") {
  return sandbox().run({"timeout", "60", "bash", "-c", command}, input);
}

Outcome batch(const std::string& words, const std::string& table) {
  sandbox().write("in.csv", table);
  return shell("./p " + words + " --batch in.csv");
}

/// The output of a run that must succeed in silence.
std::string output(const std::string& words, const std::string& table) {
  const Outcome outcome = batch(words, table);
  INFO(table);
  CHECK(outcome.err.empty());
  CHECK(outcome.status == 0);
  return outcome.out;
}

void check_fails(const Outcome& outcome, int status, const std::string& message) {
  INFO(outcome.err);
  CHECK(outcome.status == status);
  CHECK(outcome.err.find(message) != std::string::npos);
}

std::string utf16(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char character : ascii)
    bytes.append({character, '\0'});
  return bytes;
}

struct Table {
  std::string text = "note,x,y\n";
  std::string sums = "f\n";
};

/// Some notes are quoted and hold lines that look like rows, or end in what looks like a cell's start.
Table random_table(int rows, int rows_a_quote) {
  const char* const notes[] = {"\"a,\"\"b\"\"\"", "\"one\n7,8,9\ntwo\"", "\"\n\"", "\",\"", "5\" nail"};
  std::mt19937 random(1);
  Table table;
  for (int row = 0; row < rows; ++row) {
    const unsigned x = random() % 100'000;
    const unsigned y = random() % 1000;
    table.text += random() % rows_a_quote == 0 ? notes[random() % std::size(notes)] : "some plain text";
    table.text += "," + std::to_string(x) + ".5," + std::to_string(y) + (row % 3 == 0 ? "\r\n" : "\n");
    table.sums += std::to_string(x + 2 * y) + ".5\n";
  }
  return table;
}

} // namespace

TEST_CASE("columns are matched to parameters", "[batch]") {
  CHECK(output("f", "id, Y ,X\na,2,1\nb,0.1,0.1\n") == "f\n5\n0.30000000000000004\n");
  CHECK(output("f", "1,2\n3,4\n") == "f\n5\n11\n");
  CHECK(output("f --map x=Cost --set y=1/4", "y,cost\n9,1\n") == "f\n1.5\n");
  CHECK(output("f --map x=3,y=2", "a,1,2\n") == "f\n4\n");
  CHECK(output("cased", "t,T\n1,5\n") == "cased\n4\n");
  CHECK(output("f g positive", "x,y\n4,1\n") == "f,g,positive\n6,2,True\n");
  CHECK(output("scaled", "k,p_1,p_0\n2,4,3\n") == "scaled_0,scaled_1\n6,8\n");
  CHECK(output("scaled --set 'p=[3 4]'", "k\n2\n") == "scaled_0,scaled_1\n6,8\n");
  CHECK(output("squared", "z_re,z_im\n1,2\n") == "squared_re,squared_im\n-3,4\n");
  CHECK(output("squared", "z\n1-2i\n3\n") == "squared_re,squared_im\n-3,-4\n9,0\n");
  CHECK(output("f", "x,y\n") == "f\n");

  check_fails(batch("f", "a,y\n1,2\n"), 1, "no column for 'x'; its columns are 'a' and 'y'");
  check_fails(batch("cased", "t\n1\n"), 1, "no column for 'T'");
  check_fails(batch("g", "x,x\n1,2\n"), 1, "--map x=1");
  check_fails(batch("f", ""), 1, "is empty");
  check_fails(batch("f", "\x1F\x8B\x08"), 1, "zcat");
  check_fails(batch("pair", "x\n1\n"), 2, "--exact");
  for (const char* words : {"nothing", "f --set k=1", "f --set x=abc", "f --map k=x", "f --shard 3/2",
                            "f --what", "f --threads 0"})
    check_fails(batch(words, "x,y\n1,2\n"), 2, "error: ");
}

TEST_CASE("files as people save them give the clean file's result", "[batch]") {
  for (const std::string& table : {
           "\xEF\xBB\xBFx,y\r\n1234.5,1\r\n-2,0.25"s,
           "x,y\r1234.5,1\r-2,0.25\r"s,
           utf16("x\ty\r\n1234.5\t1\r\n-2\t0.25\r\n"),
           "caf\xE9;x;y\n\xE0;1\xA0"
           "234,5;1\nb;-2;0,25\n"s,
           "sep=;\nx;y\n1.234,5;1\n-2;0,25\n"s,
           "\"x\",\"y\",\"note\"\n\"1,234.50\",\"1\",\"two\nlines\"\n(2),25%,\n"s,
           "Report, of x\nRows,2\n\nx,y\n1234.5,1\n−2,0.25\n"s,
           "x,y\n1234.5,1,\n-2,0.25,\n"s,
           "x,y\n1234.5,1\nx,y\n-2,0.25\n"s,
           "# x y\n1.2345e3  1\n -2 .25\n"s,
           "Readings\n1234,5;1\n-2;0,25\n"s,
       })
    CHECK(output("f", table) == "f\n1236.5\n-1.5\n");
  CHECK(output("f --header 2 --skip 1 --ignore Total", "x,y\ny,x,z\nm,m,m\n1,2,3\nTotal,2,3\n") == "f\n4\n");
}

TEST_CASE("row names are read as R and pandas write them", "[batch]") {
  for (const char* table : {
           "\"x\" \"y\"\n\"1\" 1.5 2\n\"2\" -20 3\n",
           "\"x\"\t\"y\"\n\"a b\"\t1.5\t2\n\"c\"\t-20\t3\n",
           "\"x\",\"y\"\n\"4\",1.5,2\n\"9\",-20,3\n",
           "\"\";\"x\";\"y\"\n\"1\";1,5;2\n\"2\";-20;3\n",
           "\"x\",\"y\",\"z\"\n\"1\",1.5,2,\n\"2\",-20,3,a\n",
           ",x,y\n0,1.5,2\n1,-20,3\n",
           " x y\n7 1.5 2\n12 -20 3\n",
           "      x y\n1   1.5 2\n2 -20.0 3\n",
           "                   x y\nMazda RX4        1.5 2\nHornet 4 Drive -20.0 3\n",
           "      x  city  a b  y\n0   1.5  é fg    1  2\n1 -20.0          2  3\n",
           "       x  y\nid         \na    1.5  2\nb  -20.0  3\n",
           "       y\nx       \n 1.5   2\n-20.0  3\n",
           "# A tibble: 2 × 2\n      x     y\n  <dbl> <dbl>\n1   1.5     2\n2 -20       3\n",
       })
    CHECK(output("f --to csv", table) == "f\n5.5\n-14\n");
  CHECK(output("g", "\"x\"\n\"1\" 100\n\"2\" 400\n") == "g\n10\n20\n");
  CHECK(output("g", "    x\n1 100\n2 400\n") == "g\n10\n20\n");
  CHECK(output("g --keep", "         x\nMerc 230 4\n") == ",x,g\nMerc 230,4,2\n");
  CHECK(output("f --row-names", "x,y\n5,1.5,2\n5,-20,3\n") == "f\n5.5\n-14\n");

  for (const char* table : {"x y\n1 1.5 2\n2 -20 3\n", "x\ty\n9\t1.5\t2\n4\t-20\t3\n",
                            "x,y\na,1.5,2\nb,-20,3\n", "\"1\" 1.5 2\n\"2\" -20 3\n"}) {
    const Outcome guessed = batch("f", table);
    CHECK(guessed.out == "f\n5.5\n-14\n");
    check_fails(guessed, 0, "read as row names");
  }
}

TEST_CASE("a header that does not fit the rows is not dropped in silence", "[batch]") {
  for (const char* table : {"y x\n1 2 3 4\n5 6 7 8\n", "y x\n1.5 2 3\n4.5 5 6\n", "y x\n1,2\n3,4\n",
                            "a,b\n1,2,3,4\n5,6,7,8\n", "# y x\n1 2 3 4\n5 6 7 8\n"})
    check_fails(batch("f", table), 1, "the header does not fit the rows");
  check_fails(batch("f", "x,y\n1,5,2\n3,5,4\n"), 1, "the row has 3 cells, but the header has 2");
  check_fails(batch("f", "\"V1\" \"V2\"\n\"1\" 1.5 2\n\"2\" -20 3\n"), 1, "no column for 'x'");
  check_fails(batch("f", ",0,1\n0,1.5,2\n1,-20,3\n"), 1, "no column for 'x'");
  check_fails(batch("f", "     0  1\n0  1.5  2\n1  2.5  3\n"), 1, "no column for 'x'");
  check_fails(batch("f", "Some readings\n1 2 3 4\n5 6 7 8\n"), 0, "left out as a title");
  check_fails(shell("(echo x,y; yes 1,2, | head -n 999; echo 1,5,2) | ./p f --batch -"), 1,
              "line 1001, column 3: the row has 3 cells");
  CHECK(output("f --header none --skip 1", "y x\n1 2 3\n5 6 7\n") == "f\n5\n17\n");
}

TEST_CASE("a stray quote is reported wherever the chunks and shards are cut", "[batch]") {
  const auto [opening, closing, status] =
      GENERATE(std::tuple("\"big", "\"small\"", 1), std::tuple("\"", "\"", 0), std::tuple("\"big", "12\"", 0),
               std::tuple("\"big", "none", 1));
  const auto [first, last] = GENERATE(std::pair(0, 1), std::pair(3, 29'000), std::pair(14'990, 15'010));
  std::string table = "x,y,note\n";
  for (int row = 0; row < 30'000; ++row)
    table += "1.5,2,"s + (row == first ? opening : row == last ? closing : "text") + "\n";
  const std::string message = "line " + std::to_string(first + 2) + ": a quote opens";
  check_fails(batch("f", table), status, message);
  check_fails(shell("s=0; for k in 1 2 3 4; do ./p f --batch in.csv --shard $k/4 || s=1; done; exit $s"),
              status, message);
}

TEST_CASE("a stray quote is reported outside the rows too", "[batch]") {
  check_fails(batch("f", "x,y,\"note\n1,2,a\n3,4,\"b\"\n5,6,c\n"), 1, "line 1: a quote opens");
  check_fails(batch("f --skip 1", "x,y,z\nm,m,\"\n1,2,\"\n5,6,c\n"), 0, "line 2: a quote opens");
  check_fails(batch("f", "\"Title\nx,y,z\n1,2,a\"\n3,4,b\n"), 0, "line 1: a quote opens");
  check_fails(batch("g --exact", "n,x\n\"a,b\nc\",d\n"), 0, "line 2: a quote opens");
  check_fails(batch("f --ignore '#'", "x,y\n1,2\n# a,\"b\n3,4\n"), 1, "line 3: a quote opens");
  CHECK(output("f", "x,y,note\n1,2,\"Dear Sir,\nwell, so, then\"\n") == "f\n5\n");
}

TEST_CASE("empty rows are counted, or kept", "[batch]") {
  const std::string table = "x,y\n\n1,2\n,\n  \r\n3,4\n";
  const Outcome skipping = batch("f", table);
  CHECK(skipping.out == "f\n5\n11\n");
  check_fails(skipping, 0, "skipped 3 empty rows; --keep-empty");
  for (const std::string mode : {"", " --exact", " --strict"})
    CHECK(output("f --keep-empty" + mode, table) == "f\n\"\"\n5\n\"\"\n\"\"\n11\n");
  CHECK(output("f --keep-empty --keep", "x,y\n1,2\n\n") == "x,y,f\n1,2,5\n,,\n");
  CHECK(output("g --keep-empty", "\n4\n\n9\n") == "g\n\"\"\n2\n\"\"\n3\n");
  CHECK(output("g --keep-empty --keep", "{\"x\":4}\n\n") == "{\"x\":4,\"g\":2}\n{\"x\":null,\"g\":null}\n");
}

TEST_CASE("kept cells make valid JSON with distinct keys", "[batch]") {
  CHECK(output("g --keep --to jsonl", ",a,a,a_2,g,x\n1,2,3,4,5,+4\n") ==
        R"({"column_1":"1","a":"2","a_3":"3","a_2":"4","g":"5","x":4,"g_result":2})"
        "\n");
  CHECK(output("g --keep=x,x --to jsonl", "x\n.25\n") == R"({"x":0.25,"x_2":0.25,"g":0.5})"
                                                         "\n");
  CHECK(batch("g --keep --to jsonl --encoding utf-8", "a,x\n\xE9\x01,NaN\n").out ==
        R"({"a":"é\u0001","x":"NaN","g":null})"
        "\n");
  CHECK(output("g --keep", "{\"x\":4,\f\"a\":NaN,\"b\":[-Infinity,{\"k\":\"\t\",\"k\":\"\\ud800\"}]}") ==
        R"({"x":4,"a":"NaN","b":["-Infinity",{"k":"\t","k_2":"�"}],"g":2})"
        "\n");
  CHECK(shell(R"((yes '{"x":4}' | head -n 1000; echo '{"x":9,"g":1}') | ./p g --batch - --keep | tail -n 1)")
            .out == R"({"x":9,"g_2":1,"g":3})"
                    "\n");
}

TEST_CASE("an ambiguous file names the option that settles it", "[batch]") {
  check_fails(batch("f", "x;y\n1.234;1\n"), 1, "--decimal point for 1.234, or --decimal comma for 1234");
  CHECK(output("f --decimal comma", "x;y\n1.234;1\n") == "f\n1236\n");
  CHECK(output("f", "x;y\n1.234;0,5\n") == "f\n1235\n");
  check_fails(batch("f", "x,y\n\"1,234\",1\n"), 1, "is ambiguous");
  check_fails(batch("f", "x,y\n1.234,1\n\"12,5\",1\n"), 1, "is ambiguous");
  check_fails(batch("g", "2,25\n"), 1, "--delimiter");
  CHECK(output("g --delimiter semicolon", "2,25\n") == "g\n1.5\n");
  check_fails(batch("f", "name,x,y\na,1,2\nTotal,1,2\n"), 0, "--ignore 'Total'");
}

TEST_CASE("formats convert, and copied text stays text", "[batch]") {
  const std::string table = "id,x\n007,4\n=1+1,9\n\"a,\"\"b\"\"\n\",1\n-5,0\n";
  CHECK(output("g --keep", table) == "id,x,g\n007,4,2\n'=1+1,9,3\n\"a,\"\"b\"\"\n\",1,1\n-5,0,0\n");
  CHECK(output("g --keep", "x,@note\n4,some text\n9,-a\n") == "x,'@note,g\n4,some text,2\n9,'-a,3\n");
  CHECK(output("g --keep=id --verbatim --to tsv", "id,x\n=1+1,9\n") == "id\tg\n=1+1\t3\n");
  CHECK(output("g --keep", "x;g\n2,25;a,b\n") == "x,g,g_result\n2.25,\"a,b\",1.5\n");
  CHECK(output("g --keep --to jsonl", "id,x\n007,04\n\"\"\"\t\",9\n") ==
        "{\"id\":\"007\",\"x\":4,\"g\":2}\n{\"id\":\"\\\"\\t\",\"x\":9,\"g\":3}\n");
  CHECK(batch("g --keep", "id,x\ncaf\xE9,4\n").out == "id,x,g\ncafé,4,2\n");

  const std::string objects = "{\"X\": 4, \"id\": \"\\ud835\\udc65\"}\n{\"id\": [1, {}], \"X\": \"9\"}\n";
  CHECK(output("g", objects) == "{\"g\":2}\n{\"g\":3}\n");
  CHECK(output("g --keep --to csv", objects) == "X,id,g\n4,𝑥,2\n9,\"[1, {}]\",3\n");
  CHECK(output("scaled --keep", "{\"p\":[3,4],\"k\":2}") ==
        "{\"p\":[3,4],\"k\":2,\"scaled_0\":6,\"scaled_1\":8}\n");
  CHECK(batch("g", "{\"x\":4}\n{\"x\":4\n{}\n").out == "{\"g\":2}\n{\"g\":null}\n{\"g\":null}\n");
  CHECK(shell("./p f --batch - -o out.tsv --keep && cat out.tsv", "x,y\n1,2\n").out == "x\ty\tf\n1\t2\t5\n");
}

TEST_CASE("a bad row is reported and the others are computed", "[batch]") {
  const std::string table = "note,x,y\n\"a\nb\",4,1\nc,4,n/a\nd,-1,1\ne,1,234.5,1\nf,9,1\n";
  const Outcome outcome = batch("f g", table);
  CHECK(outcome.out == "f,g\n6,2\n,2\n1,\n,\n11,3\n");
  check_fails(outcome, 1, "in.csv: line 4, column 3 ('y'): 'n/a' is not a number");
  check_fails(outcome, 1, "line 5, column 'g': the result is undefined for x = -1");
  check_fails(outcome, 1, "line 6, column 4: the row has 4 cells");
  CHECK(batch("f g --strict", table).out == "f,g\n6,2\n");
  CHECK(batch("next", "n\n1\n1.5\n9007199254740993\n").out == "next\n2\n\"\"\n\"\"\n");

  const Outcome many = shell("(echo x; seq -- -50000 50000) | ./p g --batch - | wc -l");
  CHECK(many.out == "100002\n");
  CHECK(std::count(many.err.begin(), many.err.end(), '\n') == 11);
  check_fails(many, 0, "50000 of 100001 rows failed");
  check_fails(shell("(echo x; seq 200000; echo oops) > in.csv; ./p g --batch in.csv --shard 3/3"), 1,
              "line 200002,");
}

TEST_CASE("an existing output survives every failure", "[batch]") {
  const std::string endless = "(echo x; yes 2) | timeout -s $signal 0.2 ./p g --batch - -o out/o.csv";
  for (const std::string& command : {
           "printf 'x\\n1\\nno\\n' | ./p g --batch - -o out/o.csv --strict"s,
           "printf 'x\\nno\\n' | ./p g --batch - -o out/o.csv"s,
           "printf 'x\\n1\\n\"2\\n' | ./p g --batch - -o out/o.csv"s,
           "ulimit -f 8; ./p g --grid x=0:1:100000 -o out/o.csv"s,
           "signal=TERM; " + endless,
           "signal=INT; " + endless,
       }) {
    INFO(command);
    sandbox().write("out/o.csv", "old\n");
    CHECK(shell(command).status != 0);
    CHECK(shell("ls -A out; cat out/o.csv").out == "o.csv\nold\n");
  }
  CHECK(shell("printf 'x\\n4\\n' > same.csv; ./p g --batch same.csv -o same.csv; cat same.csv").out ==
        "g\n2\n");
}

TEST_CASE("it behaves as a filter", "[batch]") {
  const Outcome closed = shell("(echo x; yes 4) | ./p g --batch - | head -n 2; exit ${PIPESTATUS[1]}");
  CHECK(closed.out + closed.err == "g\n2\n");
  CHECK(closed.status == 0);
  CHECK(shell("coproc ./p g --batch -; printf 'x\\n9\\n' >&${COPROC[1]}; exec 5<&${COPROC[0]}; head -n 2 <&5")
            .out == "g\n3\n");
  check_fails(shell("(printf 'x\\n1\\n'; yes 1 | tr -d '\\n') | ./p g --batch -"), 1, "limit of 4 MiB");
  const Outcome large =
      shell("(echo x; yes 2.25000000000000000 | head -n 10000000; grep VmHWM /proc/$(cat pid)/status >&2) | "
            "sh -c 'echo $$ > pid; exec ./p g --batch - --threads 64' | uniq -c | tail -n 1");
  CHECK(large.out == "10000000 1.5\n");
  CHECK(std::stol(large.err.substr(sizeof "VmHWM:")) < 100'000);
  CHECK(shell("script -qec './p g --grid x=0:1:100000 -o bar.csv' /dev/null").out.find("% ") !=
        std::string::npos);
}

TEST_CASE("threads, instruction sets and shards do not change the output", "[batch]") {
  // The longer table is long enough for a shard to find its start without reading all before it.
  const auto [rows, rows_a_quote] = GENERATE(std::pair(7, 2), std::pair(30'000, 2000), std::pair(700'000, 3));
  const Table table = random_table(rows, rows_a_quote);
  sandbox().write("in.csv", table.text);
  sandbox().write("sums.csv", table.sums);
  CHECK(shell("./p f --batch in.csv --threads 5 | cmp - sums.csv").status == 0);
  CHECK(shell("cat in.csv | ./p f --batch - --simd none | cmp - sums.csv").status == 0);
  CHECK(shell("for k in $(seq 11); do ./p f --batch in.csv --shard $k/11; done | cmp - sums.csv").status ==
        0);
  if (rows > 100'000)
    return;
  sandbox().write("wide.csv", utf16(table.text));
  CHECK(shell("for k in 1 2 3; do ./p f --batch wide.csv --shard $k/3; done | cmp - sums.csv").status == 0);
  CHECK(shell("cmp <(./p f --batch in.csv --keep) <(./p f --batch in.csv --keep --simd sse2)").status == 0);
  CHECK(
      shell("cmp <(./p wave --batch in.csv) <(for k in 1 2 3; do ./p wave --batch in.csv --shard $k/3; done)")
          .status == 0);
}

TEST_CASE("every instruction set computes the formula", "[batch]") {
  const std::string level = GENERATE("none", "sse2", "avx2", "avx512");
  const std::string table =
      shell("./p wave --grid x=0.5:50:40 --grid y=0.1:5:5 --simd " + level + " | tail -n +2").out;
  REQUIRE(std::count(table.begin(), table.end(), '\n') == 200);
  double largest_error = 0;
  for (char* at = const_cast<char*>(table.c_str()); *at != 0; ++at) {
    const double x = std::strtod(at, &at);
    const double y = std::strtod(at + 1, &at);
    largest_error =
        std::max(largest_error, std::fabs(std::strtod(at + 1, &at) -
                                          (std::log(x / y) * std::exp(-y) + std::sin(x) + std::pow(x, -y))));
  }
  CHECK(largest_error < 1e-13);
}

TEST_CASE("a grid makes the rows", "[batch]") {
  CHECK(shell("./p positive --grid x=-0.1:0.3:5").out ==
        "x,positive\n-0.1,False\n0,False\n0.1,True\n0.2,True\n0.3,True\n");
  CHECK(shell("for k in 1 2 3; do ./p f --grid x=0:1:2 --grid y=1:2:2 --shard $k/3; done").out ==
        "x,y,f\n0,1,2\n0,2,4\n1,1,3\n1,2,5\n");
  CHECK(shell("./p f --grid x=pi:pi:1 --set y=0").out == "x,f\n3.141592653589793,3.141592653589793\n");
  check_fails(shell("./p f --grid x=0:1:2"), 2, "--set y=VALUE");
  check_fails(shell("./p g --grid x=0:1:2 --grid k=0:1:2"), 2, "'k'");
}

TEST_CASE("exact rows are computed by the symbolic runtime", "[batch]") {
  CHECK(output("f g --exact", "x,y\n8,1/3\n0.25,0.1\na^2,b\n") ==
        "f,g\n26/3,2*sqrt(2)\n0.45,0.5\na^2 + 2*b,|a|\n");
  CHECK(output("f --exact --set y=pi", "x;z\n1,5;0\n") == "f\n2*pi + 1.5\n");
  CHECK(output("scaled --exact", "p,k\n[1 2],1/3\n") == "scaled_0,scaled_1\n1/3,2/3\n");
  CHECK(output("squared --exact --to jsonl", "z_re,z_im\n1,2\n") == "{\"squared\":\"-3 + 4i\"}\n");
  CHECK(output("area --exact --set M_1_1=a", "{\"M\":[[1,2],[3,4]]}") == "{\"area\":\"a - 6\"}\n");
  CHECK(output("halves --exact", "n\n3\n") == "halves\n1/8\n");
  CHECK(output("pair --exact", "x\n1\n") == "pair\n\"{1, 2}\"\n");
  CHECK(shell("./p g --exact --grid x=0:1:3").out == "x,g\n0,0\n1/2,sqrt(2)/2\n1,1\n");
  const Outcome outcome = batch("next --exact", "n\n9007199254740993\n1/2\nNaN\n1 +\n2^64\n");
  CHECK(outcome.out == "next\n9007199254740994\n\"\"\n\"\"\n\"\"\n\"\"\n");
  check_fails(outcome, 1, "line 6, column 'next': Overflow");
}

TEST_CASE("the cluster samples join their shards", "[batch]") {
  const Table table = random_table(5000, 10);
  sandbox().write("in put.csv", table.text);
  // Runs the tasks of a job at once, as Slurm would in time, and ends as the job that depends on others does.
  sandbox().write("bin/sbatch", R"(#!/bin/sh
tasks=
while case $1 in --array=1-*) tasks=${1#*1-} ;; --*) ;; *) false ;; esac; do shift; done
[ -n "$tasks" ] || exec sh "$@"
for task in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_PER_TASK=2 sh "$@"; done
echo 1)");
  const std::string script = source_path("samples/batch/"s + GENERATE("parallel.sh", "slurm.sh"));
  const auto run = [&](const std::string& words) {
    return shell("chmod +x bin/sbatch; mkdir -p res.d; PARALLEL_HOME=$PWD PATH=$PWD/bin:$PATH '" + script +
                 "' ./p f " + words);
  };
  for (const std::string output : {"out put.csv", "res.d/out"}) {
    sandbox().write(output, "old");
    const Outcome outcome = run("'in put.csv' '" + output + "' 4 --strict");
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK((sandbox().read(output) == table.sums));
  }

  sandbox().write("bad.csv", "x,y\n1,2\n3,oops\n5,6\n");
  const Outcome bad = run("bad.csv res.d/out.jsonl 3");
  check_fails(bad, 1, "line 3, column 2 ('y'): 'oops' is not a number");
  check_fails(bad, 1, "has bad rows");
  CHECK(sandbox().read("res.d/out.jsonl") == "{\"f\":5}\n{\"f\":null}\n{\"f\":17}\n");
  CHECK(shell("find . -name '*.parts.*'").out.empty());
  check_fails(run("bad.csv res.d/out 3 --strict"), 1, "did not finish");
  CHECK((sandbox().read("res.d/out") == table.sums));
  shell("rm -rf res.d");
}
