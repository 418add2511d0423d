#include "runtime/program/plot/plot.hpp"

#include "runtime/io/output_file.hpp"
#include "runtime/program/plot/pictures.hpp"

namespace flx::plot {
namespace {

void draw(std::span<const Subject> subjects, const Options& options, Canvas& canvas) {
  const auto map = std::find_if(subjects.begin(), subjects.end(),
                                [](const Subject& subject) { return subject.variables.size() == 2; });
  if (map == subjects.end())
    draw_curves(subjects, options, canvas);
  else if (subjects.size() == 1)
    draw_map(*map, options, canvas);
  else
    throw bulk::UsageError("only curves can share a plot, and " + bulk::quoted(map->name) +
                           " makes a map; draw it alone, or make it a curve with --set " +
                           map->variables[1].name + "=VALUE");
}

} // namespace

int run(std::span<const bulk::ExportedFunction> functions, std::span<const std::string> words) {
  return bulk::run_mode([&] {
    const Options options = read_options(words);
    if (options.wants_help) {
      write_file("-", options_help);
      return 0;
    }
    const std::vector<Subject> subjects = choose_subjects(functions, options);
    OutputFile file(options.path);
    if (file.is_terminal())
      throw bulk::UsageError("--plot - writes a PNG to standard output, which is a terminal");
    const auto canvas =
        (options.is_svg ? make_svg_canvas : make_png_canvas)(options.width, options.height, options.threads);
    draw(subjects, options, *canvas);
    file.write(canvas->finish());
    file.commit();
    return 0;
  });
}

} // namespace flx::plot
