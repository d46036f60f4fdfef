#pragma once

#include "cgnskit/cli/command.hpp"
#include "cgnskit/converters/plot3d/plot3d.hpp"

namespace cgnskit::plot3d {

/// The options that both commands have.
class Flags {
 public:
  Flags(cli::Command& command, bool is_reading) {
    command.list("--q", "FILE", "A Q file; repeat it for time steps", companions.q);
    command.text("--function", "FILE", "A function file", companions.function);
    command.text("--names", "FILE", "The names of its functions, one a line", companions.names);
    command.text("--nmf", "FILE", "A neutral map file, with the BCs and joins", companions.map);
    const auto help = [&](const std::string& usual) {
      return is_reading ? "Default: detected" : "Default: " + usual;
    };
    command.choice("--encoding", "text|binary|fortran", help("fortran"), encoding_);
    command.choice("--endian", "little|big", help("little"), endian_);
    command.choice("--real", "32|64", help("64"), real_);
    command.choice("--dimension", "2|3", help("that of the mesh"), dimension_);
    command.choice("--blocks", "single|multi", help("multi"), blocks_);
    command.flag("--iblank", "The grid has an IBLANK value for each point", iblank_);
    command.flag("--planes", "The values come plane by plane", planes_);
    if (!is_reading) return;
    command.flag("--no-iblank", "The grid has no IBLANK values", no_iblank_);
    command.flag("--whole", "The values come block by block", whole_);
  }

  Flavour flavour() const {
    if ((iblank_ && no_iblank_) || (planes_ && whole_))
      throw UsageError("a flavour flag and its opposite are both given");
    if (!companions.names.empty() && companions.function.empty())
      throw UsageError("--names needs --function");
    Flavour flavour;
    if (!encoding_.empty())
      flavour.encoding = encoding_ == "text"     ? Encoding::text
                         : encoding_ == "binary" ? Encoding::binary
                                                 : Encoding::fortran;
    if (!endian_.empty()) flavour.order = endian_ == "big" ? std::endian::big : std::endian::little;
    if (!real_.empty()) flavour.real = real_ == "32" ? DataType::R4 : DataType::R8;
    if (!dimension_.empty()) flavour.dimension = dimension_ == "2" ? 2 : 3;
    if (!blocks_.empty()) flavour.multi_block = blocks_ == "multi";
    if (iblank_ || no_iblank_) flavour.iblank = iblank_;
    if (planes_ || whole_) flavour.planes = planes_;
    return flavour;
  }

  Companions companions;

 private:
  std::string encoding_, endian_, real_, dimension_, blocks_;
  bool iblank_ = false, no_iblank_ = false, planes_ = false, whole_ = false;
};

}  // namespace cgnskit::plot3d
