// Takes its input for a list of damages to one of the sound meshes, and runs a mesh operation on
// the result.
#include <fuzzer/FuzzedDataProvider.h>

#include "cgnskit/tree/error.hpp"
#include "operations.hpp"

namespace cgnskit {
namespace {

void damage(Node& root, FuzzedDataProvider& input) {
  std::vector<Node*> nodes;
  // No file gives its root a label or data.
  for (Node& top : root.children()) walk(top, [&](Node& node) { nodes.push_back(&node); });
  if (nodes.empty()) return;
  const auto pick = [&]() -> Node& {
    return *nodes[input.ConsumeIntegralInRange<std::size_t>(0, nodes.size() - 1)];
  };
  Node& node = pick();
  const int kind = input.ConsumeIntegralInRange(0, 7);
  if (kind == 0) return node.parent()->remove(std::string(node.name));
  if (kind == 1) node.data = pick().data;
  if (kind == 2) node.label = pick().label;
  if (kind < 3 || !(is_integer(node.data.type()) || is_real(node.data.type())) || node.data.empty())
    return;
  std::vector<double> values = node.data.values<double>();
  values[input.ConsumeIntegralInRange<std::size_t>(0, values.size() - 1)] =
      kind == 3 ? input.ConsumeIntegral<std::int32_t>() : input.ConsumeIntegralInRange(-3, 60);
  node.data = Array::of(values, node.data.shape()).as(node.data.type()).loaded();
}

}  // namespace
}  // namespace cgnskit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  cgnskit::Document document = cgnskit::sound_mesh(input.ConsumeIntegral<std::uint8_t>());
  const auto operation = input.ConsumeIntegral<std::uint8_t>();
  try {
    for (int i = 0; i < 3 && input.remaining_bytes() > 0; ++i)
      cgnskit::damage(document.root, input);
    cgnskit::operate(std::move(document), operation);
  } catch (const cgnskit::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
