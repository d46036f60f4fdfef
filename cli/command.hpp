#pragma once

#include "cgnskit/cli/console.hpp"
#include "cgnskit/cli/options.hpp"
#include "cgnskit/converters/registry.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/error.hpp"

namespace cgnskit::cli {

/// What a command says of itself, and which of the shared options it has.
struct About {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;

  enum Traits : unsigned {
    writes_cgns = 1,   ///< the options for CGNS output
    selects = 2,       ///< --base and --zone
    many_inputs = 4,   ///< any number of inputs
    names_output = 8,  ///< a second argument is the output
    judges = 16,       ///< exit 1 means findings, and 2 trouble
  };
  unsigned traits = 0;
};

/// The frame of every command: shared options, input, whole-or-absent output, messages and exit
/// codes. A command adds its own options and calls `run` with its work.
class Command : public Options {
 public:
  explicit Command(About about);

  /// Returns the exit code. Outputs appear only after `work` has returned.
  int run(int argc, char** argv, const std::function<void()>& work);

  Reporter& report() { return console_; }
  const Selection& selection() const { return selection_; }
  const std::vector<std::string>& input_paths() const { return input_paths_; }
  const std::string& output_path() const { return output_path_; }
  bool is_strict() const { return strict_; }
  bool is_quiet() const { return quiet_; }

  /// Adds --bc-type, whose rules go into `rules`.
  void add_bc_types(std::vector<PatchRule>& rules);
  /// Throws a UsageError if the output is a terminal, before any work is done for it.
  void refuse_terminal_output() const;

  /// Opens an input, and makes it the file that messages are about.
  Input open(std::size_t number = 0);
  /// An input of any format, as it is stored or in today's dialect.
  Document read_as_stored(std::size_t number = 0);
  Document read(std::size_t number = 0);
  /// Like `read`, without the bases and zones that are not selected.
  Document read_selected(std::size_t number = 0);
  /// The selected zones, ready for mesh algorithms. Throws if there are none.
  std::vector<Zone> prepared_zones(Document& document);

  Destination destination(const std::string& path = "");
  /// Writes in the format that the output's name asks for, and otherwise as CGNS.
  void write(Document document, const std::string& path = "");
  /// All the work of a converter without options of its own. `title` is what a file of the format
  /// is called, such as "an SU2 mesh".
  void import_from(const std::string& format, const std::string& title);
  void export_to(const std::string& format);
  /// Sends a report to the output.
  void print(std::string_view text);
  /// Makes a command that judges exit 1.
  void found_something() { exit_code_ = 1; }
  /// For errors that concern several inputs.
  void set_subject(const std::string& subject) { console_.set_subject(subject); }

 private:
  void add_shared_options();
  void add_cgns_options();
  void finish();
  bool has(About::Traits trait) const { return (about_.traits & trait) != 0; }

  About about_;
  Console console_;
  Outputs outputs_;
  std::vector<std::string> input_paths_;
  std::string output_path_ = "-";
  std::string depfile_;
  Selection selection_;
  CgnsOptions cgns_;
  bool has_cgns_options_ = false;
  bool verbose_ = false;
  bool quiet_ = false;
  bool strict_ = false;
  Index jobs_ = 0;
  int exit_code_ = 0;
};

}  // namespace cgnskit::cli
