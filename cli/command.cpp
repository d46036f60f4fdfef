#include "cgnskit/cli/command.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "cgnskit/cli/crash_guard.hpp"
#include "cgnskit/cli/depfile.hpp"
#include "cgnskit/io/input.hpp"
#include "cgnskit/mesh/extract.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/sids/versions.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/parallel.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::cli {
namespace {

/// Each input stays open until it has been copied, and there may be thousands.
void allow_many_open_files() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

Command::Command(About about)
    : about_(std::move(about)), console_(about_.name), outputs_(console_) {}

void Command::add_shared_options() {
  const auto set_output = [this](const std::string& path) {
    if (output_path_ != "-") fail_usage("the output is named twice");
    output_path_ = path;
  };
  argument(
      "INPUT",
      has(About::many_inputs) ? "The files to read; - is standard input"
                              : "The file to read; - or none is standard input",
      [this](const std::string& path) { input_paths_.push_back(path); },
      has(About::many_inputs) ? Times::many : Times::once);
  if (has(About::names_output)) argument("OUTPUT", "The same as -o", set_output);
  heading("Shared options");
  option("-o,--output", "FILE", "Where to write; - or none is standard output", set_output);
  if (has(About::selects)) {
    list("--base", "NAME", "Work only on this base; repeatable", selection_.base_patterns);
    list("--zone", "GLOB", "Work only on the zones that match; repeatable",
         selection_.zone_patterns);
  }
  flag("-v,--verbose", "Say what was found and done", verbose_);
  flag("-q,--quiet", "Print no warnings and no progress", quiet_);
  flag("--strict", "Fail on any warning, and write nothing", strict_);
  count("-j,--jobs", "Use at most N threads", jobs_);
  text("--depfile", "FILE", "Write a make rule that names every file read", depfile_);
  if (has(About::writes_cgns)) add_cgns_options();
}

void Command::add_cgns_options() {
  heading("CGNS output");
  // The handler gets whether the value is the first of the two choices.
  const auto either = [this](const std::string& name, const std::string& choices,
                             const std::string& help, const std::function<void(bool)>& set) {
    option(name, choices, help, [this, set, both = split(choices, '|')](const std::string& value) {
      if (std::ranges::count(both, to_lower(value)) == 0)
        fail_usage("'{}' is neither {} nor {}", value, both[0], both[1]);
      set(to_lower(value) == both[0]);
      has_cgns_options_ = true;
    });
  };
  using Container = CgnsOptions::Container;
  using Links = CgnsOptions::Links;
  either("--container", "hdf5|adf", "Default: hdf5, or adf for a name in .adf",
         [this](bool first) { cgns_.container = first ? Container::hdf5 : Container::adf; });
  option("--cgns-version", "VERSION", "1.1 to 4.5; default: the lowest that holds the content",
         [this](const std::string& value) {
           cgns_.version = parse_version(value);
           has_cgns_options_ = true;
         });
  either("--index", "32|64", "The width of all indices",
         [this](bool first) { cgns_.index_type = first ? DataType::I4 : DataType::I8; });
  either("--precision", "single|double", "Of coordinates and fields",
         [this](bool first) { cgns_.real_type = first ? DataType::R4 : DataType::R8; });
  flag("--compress", "Deflate the arrays; needs HDF5", cgns_.compress);
  either("--links", "keep|inline", "Default: keep only the links within the file",
         [this](bool first) { cgns_.links = first ? Links::keep_all : Links::inline_all; });
}

void Command::add_bc_types(std::vector<PatchRule>& rules) {
  pair("--bc-type", "GLOB=BCTYPE", "Give the patches that match a BC type; repeatable",
       [&rules](const std::string& pattern, const std::string& type) {
         rules.push_back({pattern, standard_bc_type(type)});
       });
}

void Command::refuse_terminal_output() const {
  if (output_path_ == "-" && isatty(STDOUT_FILENO) != 0) {
    fail_usage("will not write binary data to a terminal; name a file with -o, or use a pipe");
  }
}

Input Command::open(std::size_t number) {
  const std::string& path = input_paths_.at(number);
  if (path == "-" && isatty(STDIN_FILENO) != 0)
    fail_usage("will not wait on a terminal for a mesh; name a file, or use a pipe");
  console_.set_subject(input_name(path));
  guard_against_hdf5_crashes(
      fmt::format("{}: error: {}: the HDF5 library broke down on this file, which must be damaged",
                  about_.name, printable(input_name(path))),
      has(About::judges) ? 2 : 1);
  return open_any(path, console_);
}

Document Command::read_as_stored(std::size_t number) {
  const Input input = open(number);
  Document document = recognise(input).read(input, console_);
  console_.note(document.format);
  return document;
}

Document Command::read(std::size_t number) {
  Document document = read_as_stored(number);
  upgrade(document);
  return document;
}

Document Command::read_selected(std::size_t number) {
  Document document = read(number);
  extract(document.root, {selection_, {}, {}, 1, {}}, console_);
  return document;
}

std::vector<Zone> Command::prepared_zones(Document& document) {
  std::vector<Zone> zones = selection_.zones(document.root);
  if (zones.empty()) fail("has no zones");
  prepare(zones, console_);
  return zones;
}

Destination Command::destination(const std::string& path) {
  return {path.empty() ? output_path_ : path, outputs_, cgns_, has_cgns_options_ || cgns_.compress};
}

void Command::write(Document document, const std::string& path) {
  const Destination to = destination(path);
  write_as(format_for_name(to.path).value_or(&formats().front())->name, std::move(document), to,
           console_);
}

void Command::import_from(const std::string& format, const std::string& title) {
  const Input input = open();
  require_format(input, format, title);
  Document document = format_named(format).read(input, console_);
  console_.note(document.format);
  write(std::move(document));
}

void Command::export_to(const std::string& format) {
  if (!format_named(format).is_text) refuse_terminal_output();
  write_as(format, read_selected(), destination(), console_);
}

void Command::print(std::string_view text) { outputs_.open(output_path_).append(text); }

void Command::finish() {
  const auto warnings = std::ssize(console_.warnings());
  if (strict_ && warnings > 0 && has(About::judges)) {
    found_something();
  } else if (strict_ && warnings > 0) {
    fail("--strict turns {} into a failure; the first is: {}", counted(warnings, "warning"),
         console_.warnings()[0]);
  }
  if (!depfile_.empty()) {
    std::vector<std::string> targets(outputs_.paths().begin(), outputs_.paths().end());
    std::erase(targets, "-");
    const std::string rule =
        make_rule(targets.empty() ? std::vector{depfile_} : targets, console_.inputs());
    outputs_.open(depfile_).append(rule);
  }
  outputs_.finish();
  console_.end_progress();
  outputs_.commit();
}

int Command::run(int argc, char** argv, const std::function<void()>& work) {
  const auto about_subject = [&](const std::string& message) {
    return console_.subject().empty() ? message : console_.subject() + ": " + message;
  };
  try {
    add_shared_options();
    const std::string footer = fmt::format("Examples:\n  {}\n\nSee {}(1) and cgnskit(7).",
                                           join(about_.examples, "\n  "), about_.name);
    if (const std::optional<std::string> text =
            parse(about_.name, about_.summary, footer, argc, argv)) {
      File(dup(STDOUT_FILENO), "standard output").append(*text);
      return 0;
    }
    console_.set_level(quiet_     ? Console::Level::quiet
                       : verbose_ ? Console::Level::verbose
                                  : Console::Level::normal);
    if (input_paths_.empty()) input_paths_.emplace_back("-");
    if (std::ranges::count(input_paths_, "-") > 1)
      fail_usage("standard input can be read only once");
    if (has(About::writes_cgns) && !has(About::names_output)) refuse_terminal_output();
    allow_many_open_files();
    const std::shared_ptr<void> threads =
        jobs_ > 0 ? limit_threads(static_cast<int>(std::min<Index>(jobs_, 1 << 16))) : nullptr;
    work();
    finish();
    return exit_code_;
  } catch (const UsageError& error) {
    console_.error(fmt::format("{} (see {} --help)", error.what(), about_.name));
    return 2;
  } catch (const Error& error) {
    console_.error(error.names_file() ? error.what() : about_subject(error.what()));
  } catch (const std::bad_alloc&) {
    console_.error(about_subject("there is not enough memory for it"));
  } catch (const std::exception& error) {
    console_.error(about_subject(error.what()));
  }
  return has(About::judges) ? 2 : 1;
}

}  // namespace cgnskit::cli
