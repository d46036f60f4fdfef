#pragma once

#include <gmock/gmock.h>

#include <cstdio>

#include "cgnskit/sids/document.hpp"
#include "cgnskit/sids/zone.hpp"
#include "folder.hpp"

namespace cgnskit {

/// A test with a folder of its own and a document to fill.
class Scratch : public testing::Test {
 protected:
  std::string path(const std::string& name) const { return folder_.path() / name; }

  /// What a shell command prints, run in the folder.
  std::string output_of(const std::string& command) const {
    FILE* pipe = popen(("cd " + folder_.path().string() + " && " + command + " 2>&1").c_str(), "r");
    std::string text;
    for (int c = 0; (c = std::fgetc(pipe)) != EOF;) text += static_cast<char>(c);
    pclose(pipe);
    return text;
  }

  /// Has the reference library check the document and copy it, and returns that copy's first zone.
  Zone through_reference() {
    write_cgns(document, path("ours.cgns"), {}, report);
    const std::string findings = output_of("cgnscheck -w0 ours.cgns");
    EXPECT_THAT(findings, testing::HasSubstr("checking complete"));
    EXPECT_THAT(findings, testing::Not(testing::HasSubstr("ERROR")));
    output_of("cgnsconvert -a ours.cgns theirs.adf");
    copy = read_cgns(path("theirs.adf"), report);
    return zones_of(copy.root).at(0);
  }

  Reporter report;
  Document document;
  Document copy;

 private:
  Folder folder_;
};

}  // namespace cgnskit
