// A built executable's --plot. The pictures are read back: PNG with stb's decoder, SVG by its paths.

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <array>
#include <cmath>

#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <stb/stb_image.h>

using namespace flx::test;

namespace {

constexpr const char* source = R"(
export plot(x) := sin(x)
export tangent(x) := tan(x)
export steps(x) := floor(x)
export steep(x) := arctan(100000*x)
export dome(x) := sqrt(1 - x^2)
export ramp(x, y) := x + 0*y
export cone(x, y) := sqrt(1 - x^2 - y^2)
export same(z: dC) := z
export both(x) := [x (x^2)]
export three(a, b, c) := a*b*c
)";

const Sandbox& sandbox() {
  static const Sandbox folder;
  static const Outcome built = folder.fluxc({folder.write("p.flx", source), "-o", "p"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  return folder;
}

Outcome plot(const std::string& words) { return sandbox().run({"sh", "-c", "./p " + words}); }

std::string picture(const std::string& words, const std::string& file) {
  const Outcome outcome = plot(words + " --plot " + file);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return sandbox().read(file);
}

struct Png {
  explicit Png(const std::string& words) {
    const std::string file = picture(words, "out.png");
    stbi_uc* const decoded =
        stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(file.data()), static_cast<int>(file.size()),
                              &width, &height, nullptr, 3);
    REQUIRE(decoded != nullptr);
    bytes.assign(decoded, decoded + 3 * width * height);
    stbi_image_free(decoded);
  }

  std::array<int, 3> at(int x, int y) const {
    const stbi_uc* const pixel = &bytes.at(3 * (y * width + x));
    return {pixel[0], pixel[1], pixel[2]};
  }
  int brightness(int x, int y) const { return at(x, y)[0] + at(x, y)[1] + at(x, y)[2]; }

  int width = 0;
  int height = 0;
  std::vector<stbi_uc> bytes;
};

using Path = std::vector<std::pair<double, double>>;

std::vector<Path> paths_of(const std::string& words) {
  std::string svg = picture(words, "out.svg");
  constexpr std::string_view opening = "<path d=\"";
  std::vector<Path> paths;
  for (std::size_t start = 0; (start = svg.find(opening, start)) != std::string::npos;) {
    paths.emplace_back();
    for (char* at = &svg[start += opening.size()]; *at == 'M' || *at == 'L';) {
      const double x = std::strtod(at + 1, &at);
      paths.back().emplace_back(x, std::strtod(at, &at));
    }
  }
  return paths;
}

} // namespace

TEST_CASE("a curve lies where the function does", "[plot]") {
  const std::string words = "--bare --size 400x200 --range 0:4,-1:1";
  const auto row_at = [](double column) { return 100 - 100 * std::sin(column / 100); };
  const std::vector<Path> paths = paths_of(words);
  REQUIRE(paths.size() == 1);
  CHECK(paths[0].front().first == 0);
  CHECK(paths[0].back().first == 400);
  double largest_error = 0;
  for (const auto& [x, y] : paths[0])
    largest_error = std::max(largest_error, std::fabs(y - row_at(x)));
  CHECK(largest_error < 0.02);

  const Png png(words);
  for (const int column : {30, 250, 390}) {
    const auto row = static_cast<int>(row_at(column + 0.5));
    CHECK(png.brightness(column, row) < 400);
    CHECK(png.brightness(column, row + 5) == 3 * 255);
  }
}

TEST_CASE("a curve breaks at poles and jumps, and nowhere else", "[plot]") {
  CHECK(paths_of("tangent --range -4:4").size() == 3);
  CHECK(paths_of("steps --range 0.5:4.5").size() == 5);
  CHECK(paths_of("steep --range -1:2").size() == 1);
  const std::vector<Path> dome = paths_of("dome --bare --size 400x100 --range x=-2:2,value=0:1");
  REQUIRE(dome.size() == 1);
  CHECK(dome[0].front() == std::pair(100.0, 100.0));
  CHECK(dome[0].back() == std::pair(300.0, 100.0));
}

TEST_CASE("a plot has ticks, labels and a legend", "[plot]") {
  const std::string svg = picture("tangent both --range 0:0.5 --title 'a < b & θ'", "out.svg");
  for (const char* text : {">tangent<", ">both_0<", ">both_1<", ">x<", ">0.3<", ">a &lt; b &amp; θ<"})
    CHECK(svg.find(text) != std::string::npos);
  CHECK(picture("tangent", "out.svg").find(">10<") != std::string::npos);
  CHECK(paths_of("both_1").size() == 1);
  CHECK(paths_of("three --set a=1 --set c=2").size() == 1);
}

TEST_CASE("a heat map rises with its value", "[plot]") {
  const Png ramp("ramp --bare --size 700x300");
  CHECK(std::pair(ramp.width, ramp.height) == std::pair(700, 300));
  for (int x = 0; x + 100 < ramp.width; x += 100) {
    CHECK(ramp.at(x, 0)[1] < ramp.at(x + 100, 0)[1]);
    CHECK(ramp.at(x, 0) == ramp.at(x, 299));
  }
  const Png cone("cone --bare --size 50 --range x=-1:1,y=0:2 --samples 2");
  CHECK(cone.at(25, 0) == std::array{0xD9, 0xD9, 0xD9});
  CHECK(cone.at(25, 49)[1] > 0xDD);
  CHECK(picture("cone --threads 1", "out.png") == picture("cone --threads 3", "out.png"));
}

TEST_CASE("a domain colouring shows the argument as hue", "[plot]") {
  const Png png("same --bare --size 101 --range -1:1");
  const auto strongest = [&](int x, int y) {
    const std::array<int, 3> colour = png.at(x, y);
    return std::max_element(colour.begin(), colour.end()) - colour.begin();
  };
  CHECK(strongest(100, 50) == 0);
  CHECK(strongest(25, 7) == 1);
  CHECK(strongest(25, 93) == 2);
  CHECK(png.brightness(50, 50) < 120);
}

TEST_CASE("a plot that cannot be drawn says why and leaves the file", "[plot]") {
  const std::tuple<const char*, int, const char*> failures[] = {
      {"three", 2, "--set c=VALUE"},       {"ramp plot", 2, "only curves"},
      {"--range 1:0", 2, "smaller"},       {"--range t=0:1", 2, "the axes are"},
      {"--range 0:1e999", 2, "too wide"},  {"--size 0x5", 2, "WIDTH"},
      {"--set k=1", 2, "not a parameter"}, {"dome --range 2:3", 1, "nothing to draw"}};
  sandbox().write("old.png", "old");
  for (const auto& [words, status, message] : failures) {
    const Outcome outcome = plot(std::string(words) + " --plot old.png");
    INFO(outcome.err);
    CHECK(outcome.status == status);
    CHECK(outcome.err.find(message) != std::string::npos);
  }
  CHECK(sandbox().read("old.png") == "old");
  CHECK(plot("--plot out.jpg").status == 2);
}
