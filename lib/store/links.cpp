#include "cgnskit/store/links.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <list>
#include <map>
#include <set>
#include <unordered_map>

#include "cgnskit/io/input.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/limits.hpp"
#include "cgnskit/tree/same_contents.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

namespace fs = std::filesystem;

std::string target_of(const Link& link) {
  return link.file.empty() ? link.path : link.file + ":" + link.path;
}

std::optional<fs::path> find_linked_file(const std::string& name, const fs::path& from) {
  std::vector<fs::path> folders = {from.parent_path(), ""};
  for (const char* variable : {"CGNS_LINK_PATH", "HDF5_LINK_PATH", "ADF_LINK_PATH"}) {
    if (const char* list = std::getenv(variable)) {
      for (const std::string& folder : split(list, ':')) folders.emplace_back(folder);
    }
  }
  for (const fs::path& folder : folders) {
    std::error_code error;
    if (fs::is_regular_file(folder / name, error)) return folder / name;
  }
  return std::nullopt;
}

struct TreeSize {
  Index nodes = 1;
  int depth = 0;
};

TreeSize size_of_tree(const Node& node) {
  TreeSize size;
  for (const Node& child : node.children()) {
    const TreeSize below = size_of_tree(child);
    size = {size.nodes + below.nodes, std::max(size.depth, below.depth + 1)};
  }
  return size;
}

class LinkResolver {
 public:
  LinkResolver(Node& root, const std::string& path, Reporter& report) : report_(report) {
    std::error_code error;
    resolve(root, add_source(fs::weakly_canonical(path, error), path, root));
    if (!broken_.empty()) {
      report.warn(fmt::format("{} nowhere and {} kept as written: {}",
                              counted(std::ssize(broken_), "link leads", "links lead"),
                              broken_.size() == 1 ? "is" : "are", listed(broken_, 3)));
    }
  }

 private:
  struct Source {
    fs::path path;
    Node* root;
  };
  struct Broken {
    std::string cause;
  };

  const Source& add_source(const fs::path& identity, const fs::path& path, Node& root) {
    budget_ += limits::link_growth * size_of_tree(root).nodes;
    return sources_[identity] = {path, &root};
  }

  const Source& source_of(const Link& link, const Source& from) {
    if (link.file.empty()) return from;
    const std::optional<fs::path> path = find_linked_file(link.file, from.path);
    if (!path) throw Broken{"no such file"};
    const fs::path identity = fs::canonical(*path);
    if (const auto known = sources_.find(identity); known != sources_.end()) return known->second;
    const std::string name = *path == "-" ? "./-" : path->string();
    trees_.push_back(read_tree(open_input(name, report_), report_).root);
    return add_source(identity, *path, trees_.back());
  }

  /// Resolves the links at and below `node`.
  void resolve(Node& node, const Source& source) {
    if (!node.link && node.children().empty()) return;
    const auto [entry, is_new] = finished_.try_emplace(&node, false);
    if (!is_new && entry->second) return;
    if (!is_new) throw Broken{"a cycle"};
    try {
      if (node.link) {
        follow(node, source);
      } else {
        for (Node& child : node.children()) resolve(child, source);
      }
    } catch (const Broken&) {
      finished_.erase(&node);
      throw;
    }
    finished_[&node] = true;
  }

  void follow(Node& node, const Source& from) {
    if (++depth_ > limits::link_depth) {
      fail(node, "links lead through over {} others, which is the limit", limits::link_depth);
    }
    try {
      const Source& source = source_of(*node.link, from);
      Node* target = source.root;
      for (const std::string& step : split(node.link->path, '/')) {
        if (step.empty()) continue;
        target = target->find(step);
        if (target == nullptr) throw Broken{"no such node"};
        if (target->link) resolve(*target, source);
        if (target->link && !target->link->target) throw Broken{"a cycle, or a link that dangles"};
      }
      resolve(*target, source);
      adopt(node, *target, &source == &from);
    } catch (const Broken& broken) {
      broken_.push_back(
          fmt::format("{} -> {} ({})", node.path(), target_of(*node.link), broken.cause));
    }
    --depth_;
  }

  void adopt(Node& node, const Node& target, bool same_file) {
    const TreeSize size = size_of_tree(target);
    budget_ -= size.nodes;
    if (budget_ < 0) fail(node, "links multiply the tree beyond the limit on its nodes");
    if (size.depth > limits::nesting) fail(node, "links nest over {} levels deep", limits::nesting);
    Node copy = target;
    copy.name = node.name;
    if (!same_file) {  // its links are spelled for the other file
      walk(copy, [](Node& below) {
        if (below.link && below.link->target) below.link.reset();
      });
    }
    copy.link = Link{node.link->file, node.link->path, std::make_shared<Node>(copy)};
    node = std::move(copy);
  }

  Reporter& report_;
  std::list<Node> trees_;
  std::map<fs::path, Source> sources_;
  std::unordered_map<const Node*, bool> finished_;
  std::vector<std::string> broken_;
  Index budget_ = limits::linked_nodes;
  int depth_ = 0;
};

const Node* node_at(const Node& root, const std::string& path) {
  const Node* node = &root;
  for (const std::string& step : split(path, '/')) {
    if (node != nullptr && !step.empty()) node = node->find(step);
  }
  return node;
}

void settle_below(Node& parent, const Node& root, KeptLinks kept, Index& edited) {
  for (Node& node : parent.children()) {
    if (node.link && !node.link->target) {
      if (kept != KeptLinks::none) continue;
      fail(node, "cannot inline the link to {}: it leads nowhere", target_of(*node.link));
    }
    if (node.link) {
      const bool is_local = node.link->file.empty();
      const Node* target = is_local ? node_at(root, node.link->path) : node.link->target.get();
      if (kept == KeptLinks::all || (is_local && kept == KeptLinks::within_file)) {
        if (target != nullptr && target != &node && same_contents(node, *target)) continue;
        edited += is_local ? 0 : 1;
      }
      node.link.reset();
    }
    settle_below(node, root, kept, edited);
  }
}

}  // namespace

void resolve_links(Node& root, const std::string& path, Reporter& report) {
  bool has_links = false;
  walk(root, [&](const Node& node) { has_links = has_links || node.link; });
  if (has_links) LinkResolver(root, path, report);
}

void settle_links(Node& root, KeptLinks kept, Reporter& report) {
  Index edited = 0;
  settle_below(root, root, kept, edited);
  if (edited > 0) {
    report.warn(fmt::format("inlined {} to other files, since the linked data has changed",
                            counted(edited, "link")));
  }
}

void check_linked_files(const Node& root, const std::string& path, Container container,
                        Reporter& report) {
  std::set<std::string> names;
  walk(root, [&](const Node& node) {
    if (node.link && node.link->target && !node.link->file.empty()) names.insert(node.link->file);
  });
  std::vector<std::string> unusable;
  Reporter unheard;
  for (const std::string& name : names) {
    const std::optional<fs::path> found = find_linked_file(name, path);
    std::error_code error;
    if (found && fs::equivalent(*found, path, error)) {
      throw Error(path, "holds the data that the output links to; use --links inline");
    }
    if (!found || detect_container(*open_input(fs::absolute(*found), unheard)) != container) {
      unusable.push_back(name);
    }
  }
  if (!unusable.empty()) {
    report.warn(fmt::format("other programs need the linked {} beside the output, as {}: {}",
                            unusable.size() == 1 ? "file" : "files",
                            container == Container::adf ? "ADF" : "HDF5", listed(unusable, 3)));
  }
}

}  // namespace cgnskit
