#include <algorithm>

#include "cgnskit/store/hdf5/dataset.hpp"
#include "cgnskit/store/hdf5/hdf5.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/limits.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::hdf5 {
namespace {

struct Member {
  std::string name;
  H5L_info_t info;
};

/// In creation order where the file keeps it, and otherwise by name. `index` is the one to try
/// first, and becomes the one that worked. That of creation leads through a large group's heap
/// from front to back, while that of names reloads a block of it for nearly every link.
std::vector<Member> members_of(hid_t group, H5_index_t& index) {
  std::vector<Member> members;
  const auto collect = [](hid_t, const char* name, const H5L_info_t* info, void* out) -> herr_t {
    try {
      static_cast<std::vector<Member>*>(out)->push_back({name, *info});
      return 0;
    } catch (const std::bad_alloc&) {
      return -1;
    }
  };
  if (H5Literate(group, index, H5_ITER_NATIVE, nullptr, collect, &members) < 0) {
    members.clear();
    index = H5_INDEX_NAME;
    check(H5Literate(group, index, H5_ITER_NATIVE, nullptr, collect, &members));
  }
  std::ranges::sort(members, [](const Member& a, const Member& b) {
    return a.info.corder_valid && b.info.corder_valid ? a.info.corder < b.info.corder
                                                      : a.name < b.name;
  });
  return members;
}

std::optional<std::string> text_attribute(hid_t object, const char* name) {
  const hid_t id = H5Aopen(object, name, H5P_DEFAULT);
  if (id < 0 && check(H5Aexists(object, name)) == 0) return std::nullopt;
  const Handle attribute(id);
  const Handle type(H5Aget_type(attribute));
  const hsize_t bytes = H5Aget_storage_size(attribute);
  if (H5Tis_variable_str(type) > 0) {
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) return std::nullopt;
    char* text = nullptr;
    check(H5Aread(attribute, type, &text));
    const std::unique_ptr<char, decltype(&H5free_memory)> owner(text, H5free_memory);
    return text == nullptr ? "" : text;
  }
  const H5T_class_t kind = H5Tget_class(type);
  if (bytes > 1 << 16 || (kind != H5T_STRING && kind != H5T_INTEGER)) {
    fail("its attribute '{}' is not a name", name);
  }
  std::vector<char> text(bytes + 1);
  check(H5Aread(attribute, type, text.data()));
  return std::string(trim(text.data()));
}

/// A soft or external link of HDF5's own, which we never let HDF5 follow.
Link bare_link(hid_t group, const Member& member) {
  std::vector<char> value(member.info.u.val_size + 1);
  check(H5Lget_val(group, member.name.c_str(), value.data(), value.size() - 1, H5P_DEFAULT));
  if (member.info.type == H5L_TYPE_SOFT) return {"", value.data(), {}};
  const char* file = nullptr;
  const char* path = nullptr;
  check(H5Lunpack_elink_val(value.data(), value.size() - 1, nullptr, &file, &path));
  return {file, path, {}};
}

class Reader {
 public:
  Reader(const FilePtr& file, Reporter& report)
      : datasets_(std::make_shared<DatasetReader>(file)),
        // No group takes fewer bytes than this; more nodes mean that hard links multiply them.
        nodes_left_(file->size() / 64 + 1000),
        report_(report) {}

  Node read() {
    Node root;
    read_group(root, Handle(H5Gopen2(datasets_->file_id(), "/", H5P_DEFAULT)), 0);
    if (root.children().empty() && !foreign_.empty()) {
      const bool from_meshio = std::ranges::count(foreign_, "/Base") > 0;
      fail("is HDF5 but not CGNS: its groups have no labels{}",
           from_meshio ? " (meshio writes such files; have it write Gmsh's format instead)" : "");
    }
    if (!foreign_.empty()) {
      report_.warn(fmt::format("left out {} that the CGNS mapping has no place for: {}",
                               counted(std::ssize(foreign_), "HDF5 object"), listed(foreign_, 3)));
    }
    return root;
  }

 private:
  static const Member* find(const std::vector<Member>& members, std::string_view name) {
    const auto found = std::ranges::find(members, name, &Member::name);
    return found == members.end() ? nullptr : &*found;
  }

  Array dataset(const Node& node, hid_t group, const Member* member, DataType type) {
    if (member == nullptr) return {type, {}, nullptr};
    if (member->info.type != H5L_TYPE_HARD) fail("its data is an HDF5 link, which is refused");
    return datasets_->array(group, node.path(), member->name.c_str(), type);
  }

  void read_contents(Node& node, hid_t group, const std::vector<Member>& members) {
    const std::string type_name = text_attribute(group, "type").value_or("MT");
    if (type_name != "LK") {
      const std::optional<DataType> type = data_type_named(type_name);
      if (!type) fail("has the data type '{}', which CGNS does not use", type_name);
      if (*type != DataType::MT) node.data = dataset(node, group, find(members, " data"), *type);
      return;
    }
    node.label.clear();
    const Member* link = find(members, " link");
    if (find(members, " path") == nullptr && link != nullptr && link->info.type != H5L_TYPE_HARD) {
      node.link = bare_link(group, *link);
    } else {
      node.link = Link{dataset(node, group, find(members, " file"), DataType::C1).text(),
                       dataset(node, group, find(members, " path"), DataType::C1).text(),
                       {}};
    }
  }

  void read_child(Node& parent, hid_t group, const Member& member, int depth) {
    if (member.info.type != H5L_TYPE_HARD) {
      parent.add(member.name, "").link = bare_link(group, member);
      return;
    }
    const Handle object(H5Oopen(group, member.name.c_str(), H5P_DEFAULT));
    const std::optional<std::string> label =
        H5Iget_type(object) == H5I_GROUP ? text_attribute(object, "label") : std::nullopt;
    if (label) {
      read_group(parent.add(member.name, *label), object, depth);
    } else {
      foreign_.push_back((depth == 1 ? "/" : parent.path() + "/") + member.name);
    }
  }

  void read_group(Node& node, hid_t group, int depth) {
    try {
      if (depth > limits::nesting) fail("nests over {} levels deep", limits::nesting);
      if (--nodes_left_ < 0)
        fail("HDF5 hard links multiply the tree beyond the limit on its nodes");
      const std::vector<Member> members = members_of(group, index_);
      if (depth > 0) read_contents(node, group, members);
      for (const Member& member : members) {
        if (!node.link && !member.name.starts_with(' ')) read_child(node, group, member, depth + 1);
      }
    } catch (const Error& error) {
      rethrow_at(node.path(), error);
    }
  }

  std::shared_ptr<DatasetReader> datasets_;
  H5_index_t index_ = H5_INDEX_CRT_ORDER;
  Index nodes_left_;
  Reporter& report_;
  std::vector<std::string> foreign_;
};

}  // namespace

bool is_hdf5(const File& file) {
  // A user block of 512 bytes, or twice that, and so on, may precede the signature.
  std::string signature(8, '\0');
  for (Index offset = 0; file.read_some(offset, 8, signature.data()) == 8;
       offset = std::max<Index>(512, 2 * offset)) {
    if (signature == "\x89HDF\r\n\x1a\n") return true;
  }
  return false;
}

StoredTree read(const FilePtr& file, Reporter& report) {
  const Access access;
  return {Reader(file, report).read(), "HDF5"};
}

}  // namespace cgnskit::hdf5
