#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <complex>

#include "cgnskit/tree/error.hpp"
#include "scratch.hpp"

namespace cgnskit {
namespace {

using Store = Scratch;

std::string bytes_of(const Array& array) {
  std::string bytes(array.bytes(), '\0');
  array.read(0, array.size(), array.type(), bytes.data());
  return bytes;
}

void grow(Node& node, int depth) {
  for (int count = *rc::gen::inRange(0, 4 * depth); count > 0; --count) {
    const auto type = static_cast<DataType>(*rc::gen::inRange(1, 11).as("type"));
    const Shape shape = {*rc::gen::inRange(1, 700), *rc::gen::inRange(1, 3)};
    const auto fill = [size = size_of(type), count](Index first, Index values, void* out) {
      for (Index i = 0; i < values * size; ++i)
        static_cast<char*>(out)[i] = static_cast<char>((first * size + i + count) % 61);
    };
    grow(node.add("node " + std::to_string(count), "UserDefinedData_t",
                  Array::generate(type, shape, fill)),
         depth - 1);
  }
}

std::string spelled_out(const Node& node) {
  std::string text = node.name + node.label + std::string(name_of(node.data.type())) +
                     testing::PrintToString(node.data.shape()) + bytes_of(node.data);
  for (const Node& child : node.children()) text += "(" + spelled_out(child) + ")";
  return text;
}

RC_GTEST_FIXTURE_PROP(Store, AnyTreeReturnsInOrder, (bool adf, bool compress)) {
  Node& top = document.root.add("Top", "UserDefinedData_t");
  grow(top, 1 + static_cast<int>(adf));
  CgnsOptions options;
  options.compress = compress && !adf;
  const std::string file = path(adf ? "a.adf" : "a.cgns");
  write_cgns(document, file, options, report);
  RC_ASSERT(spelled_out(read_cgns(file, report).root.at("Top")) == spelled_out(top));
}

TEST_F(Store, TheReferenceReadsAnAdfNodeWithManyChildren) {
  for (int i = 0; i < 500; ++i)
    document.root.add("n" + std::to_string(i), "DataArray_t", Array::of({i, -i}));
  write_cgns(document, path("a.adf"), {}, report);
  output_of("cgnsconvert -h a.adf b.cgns");
  EXPECT_THAT(read_cgns(path("b.cgns"), report).root.at("n499").data.values<int>(),
              testing::ElementsAre(499, -499));
}

TEST_F(Store, TheLabelOfTheRootIsIgnored) {
  document.root.label = "DataArray_t";
  CgnsOptions options;
  options.index_type = DataType::I4;
  write_cgns(document, path("a.cgns"), options, report);
  EXPECT_EQ(read_cgns(path("a.cgns"), report).root.label, "");
}

TEST(Array, RefusesANarrowingThatLosesData) {
  const Array wide = Array::of<Index>({1, Index{1} << 40});
  EXPECT_EQ(wide.slice(0, 1).at<std::int32_t>(0), 1);
  EXPECT_THROW(wide.values<std::int32_t>(), Error);
  EXPECT_THROW(count_of({Index{1} << 40, Index{1} << 40}), Error);
}

}  // namespace
}  // namespace cgnskit
