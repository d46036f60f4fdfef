#include <algorithm>
#include <map>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/report/findings.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// Says whether the points of a set exist in a zone.
class IndexSpace {
 public:
  explicit IndexSpace(Zone zone) : zone_(zone) {
    for (const Section section : zone.sections()) {
      Findings unheard;
      unheard.attempt("", section.node(), [&] {
        by_end_.emplace(section.range().end, std::pair(section.range().begin, section));
      });
    }
  }

  void check(const Node& owner, Location location, const PointSet& points,
             Findings& findings) const {
    const bool is_directed = location >= Location::IFaceCenter && location <= Location::KFaceCenter;
    if (is_directed && !zone_.shape_at(location))
      fail(owner, "this zone has no {}", name_of(location));
    if (zone_.is_structured() || location == Location::Vertex)
      return check_indices(owner, location, points, findings);
    const auto is_missing = [&](Index number) {
      const auto holder = by_end_.upper_bound(number);
      return holder == by_end_.end() || number < holder->second.first;
    };
    Index missing = 0;
    Index example = 0;
    // A range is judged by its ends.

    for (Index i = 0; i < points.size();
         i += points.range() ? std::max<Index>(points.size() - 1, 1) : 1) {
      if (is_missing(points.point(i)[0]) && missing++ == 0) example = points.point(i)[0];
    }
    if (missing > 0) {
      return findings.error("range", owner,
                            fmt::format("{} out of range, such as element {}",
                                        counted(missing, "index is", "indices are"), example + 1),
                            missing);
    }
    if (points.size() == 0) return;
    const int dimension =
        dimension_at(by_end_.upper_bound(points.point(0)[0])->second.second, points.point(0)[0]);
    if (!cell_dimension_) cell_dimension_ = cell_dimension_of(zone_);
    const bool joins_sides = owner.label == "GridConnectivity_t" &&
                             location == Location::FaceCenter && dimension == *cell_dimension_ - 1;
    if (const Location actual = location_for(dimension, *cell_dimension_);
        actual != location && !joins_sides) {
      findings.warning(
          "location", owner,
          fmt::format("says {}, but its elements lie at {}", name_of(location), name_of(actual)), 1,
          owner.label == "BC_t" ? "cgns-boundary" : "");
    }
  }

 private:
  void check_indices(const Node& owner, Location location, const PointSet& points,
                     Findings& findings) const {
    const Ijk shape = zone_.is_structured()
                          ? zone_.shape_at(location).value_or(zone_.vertex_shape())
                          : Ijk{stored_vertex_count(zone_), 1, 1};
    const bool is_undirected = zone_.is_structured() && !zone_.shape_at(location);
    bool fits = points.fits(shape);
    if (fits && is_undirected && owner.label == "BC_t") {
      fits = false;
      for (int axis = 0; axis < zone_.rank(); ++axis)
        fits = fits || points.fits(zone_.shape_at(face_location(axis)).value_or(Ijk{}));
    }
    if (fits) return;
    if (zone_.is_structured() && points.fits(zone_.vertex_shape())) {
      return findings.error(
          "range", owner,
          fmt::format("says {}, but its indices are those of vertices", name_of(location)), 1,
          owner.label == "BC_t" ? "cgns-boundary" : "");
    }
    Index outside = 0;
    Ijk example{};
    for (Index i = 0; i < points.size();
         i += points.range() ? std::max<Index>(points.size() - 1, 1) : 1) {
      if (!PointSet(IndexRange{points.point(i), points.point(i)}, points.rank()).fits(shape) &&
          outside++ == 0)
        example = points.point(i);
    }
    findings.error(
        "range", owner,
        fmt::format("{} out of range, such as {}", counted(outside, "index is", "indices are"),
                    to_string(example, points.rank())),
        outside);
  }

  Zone zone_;
  std::map<Index, std::pair<Index, Section>> by_end_;
  mutable std::optional<int> cell_dimension_;
};

/// What the checks of many point sets ask about a zone, found once.
class ZoneFacts {
 public:
  explicit ZoneFacts(Node& root) : donors(root) {}

  const IndexSpace& space_of(Zone zone) {
    return spaces_.try_emplace(&zone.node(), zone).first->second;
  }

  bool has_join(Zone from, Zone to) {
    const auto [reached, is_new] = reached_.try_emplace(&from.node());
    for (const Join join : is_new ? from.joins() : std::vector<Join>()) {
      if (const std::optional<Zone> donor = donors.find(join))
        reached->second.insert(&donor->node());
    }
    return reached->second.contains(&to.node());
  }

  const Donors donors;

 private:
  std::unordered_map<const Node*, IndexSpace> spaces_;
  std::unordered_map<const Node*, std::unordered_set<const Node*>> reached_;
};

void check_bc(Bc bc, Findings& findings) {
  const PointSet points = bc.points();
  const Zone zone = bc.zone();
  if (points.size() == 0) findings.error("size", bc.node(), "has no points");
  if (bc.type() == "FamilySpecified" && bc.family().empty())
    findings.error("family", bc.node(), "is FamilySpecified, but names no family", 1,
                   "cgns-boundary --bc-type");
  const Ijk extent = points.range().value_or(IndexRange()).shape();
  if (zone.is_structured() && std::count(extent.begin(), extent.begin() + zone.rank(), 1) == 0)
    findings.error("range", bc.node(), "its range is a volume, not a face");
  if (!bc.normals().empty() &&
      bc.normals().size() != points.size() * zone.base().physical_dimension()) {
    findings.error("size", bc.node().at("InwardNormalList"),
                   fmt::format("needs a vector for each of {}", counted(points.size(), "point")));
  }
  if (!zone.is_structured() && bc.node().find("InwardNormalIndex") != nullptr)
    findings.warning("location", bc.node(),
                     "has an InwardNormalIndex, which only a block can have");
  for (const BcDataSet data_set : bc.data_sets()) {
    Index length = PointSet::of(data_set.node(), zone.rank()).value_or(points).size();
    if (!has_point_set(data_set.node()) && zone.is_structured() &&
        bc.location() == Location::Vertex && location_of(data_set.node()) != Location::Vertex) {
      length = std::max<Index>(extent[0] - 1, 1) * std::max<Index>(extent[1] - 1, 1) *
               std::max<Index>(extent[2] - 1, 1);
    }
    for (const Node* values : data_set.node().all("BCData_t")) {
      for (const Node* array : values->all("DataArray_t")) {
        if (array->data.size() == 1 || array->data.size() == length ||
            array->data.type() == DataType::C1)
          continue;
        findings.error("size", *array,
                       fmt::format("has {} but needs 1 or {}", counted(array->data.size(), "value"),
                                   with_commas(length)));
      }
    }
  }
}

void check_join(Join join, ZoneFacts& facts, Findings& findings) {
  const Node& node = join.node();
  const Index size = join.points().size();
  if (join.has_transform()) {
    if (!join.zone().is_structured())
      fail(node, "a GridConnectivity1to1_t needs a structured zone");
    if (join.transform()(IndexRange::read(node.at("PointRange"))) !=
            IndexRange::read(node.at("PointRangeDonor")) &&
        node.at("PointRange").data.size() == 2 * Index{join.zone().rank()}) {
      findings.warning(
          "transform", node,
          "its Transform does not take the ends of PointRange to those of PointRangeDonor", 1,
          "cgns-connect --replace");
    }
  }
  const std::optional<Zone> donor = facts.donors.find(join);
  if (!donor)
    return findings.error("donor", node,
                          fmt::format("its donor zone '{}' is missing", join.donor_name()), 1,
                          "cgns-merge --keep-zones, or cgns-connect --replace");
  const std::optional<PointSet> cells = join.donor_cells(donor->rank());
  const std::optional<PointSet> theirs =
      join.has_transform() ? PointSet::read(node.at("PointRangeDonor"), donor->rank())
      : cells              ? cells
                           : join.donor_points(donor->rank());
  if (!theirs) {
    if (join.kind() == JoinKind::one_to_one)
      findings.warning("donor", node, "is 1-to-1, but does not list its donor's points", 1,
                       "cgns-connect --replace");
    return;
  }
  if (theirs->size() != size)
    fail(node, "pairs {} with {} of its donor", counted(size, "point"),
         with_commas(theirs->size()));
  facts.space_of(*donor).check(node, cells ? Location::CellCenter : join.location(), *theirs,
                               findings);
  if (join.kind() == JoinKind::one_to_one && !facts.has_join(*donor, join.zone())) {
    findings.warning("donor", node, fmt::format("{} has no join back to this zone", donor->name()),
                     1, "cgns-connect --replace");
  }
}

void check_sets_in(Zone zone, ZoneFacts& facts, Findings& findings) {
  const IndexSpace& space = facts.space_of(zone);
  walk(zone.node(), [&](Node& node) {
    if (node.find("PointRange") != nullptr && node.find("PointList") != nullptr)
      findings.error("required", node, "has both a PointRange and a PointList");
    if (!has_point_set(node) && node.label != "OversetHoles_t") return;
    findings.attempt("range", node, [&] {
      for (const char* name : {"PointRange", "PointList"}) {
        const Node* set = node.find(name);
        if (set == nullptr || set->data.shape().size() != 2 || set->data.shape()[0] == zone.rank())
          continue;
        findings.error("size", *set,
                       fmt::format("has {} indices to a point, but its zone has {}",
                                   set->data.shape()[0], zone.rank()));
      }
      const Location location = point_set_location(node);
      const bool is_holes =
          node.label == "OversetHoles_t" && node.parent()->parent() == &zone.node();
      if (is_holes || has_point_set(node))
        space.check(
            node, location,
            is_holes ? OversetHoles(node).points() : PointSet::of(node, zone.rank()).value(),
            findings);
    });
  });
  for (const Bc bc : zone.bcs())
    findings.attempt("required", bc.node(), [&] { check_bc(bc, findings); });
  for (const Join join : zone.joins())
    findings.attempt(
        "join", join.node(), [&] { check_join(join, facts, findings); }, "cgns-connect --replace");
}

}  // namespace

void check_point_sets(const std::vector<Zone>& zones, Findings& findings) {
  if (zones.empty()) return;
  ZoneFacts facts(root_of(zones[0].node()));
  for (const Zone zone : zones) check_sets_in(zone, facts, findings);
}

}  // namespace cgnskit
