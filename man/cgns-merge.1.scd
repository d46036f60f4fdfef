cgns-merge(1)

# NAME

cgns-merge - weld zones into one

# SYNOPSIS

*cgns-merge* [_options_] [_INPUT_...] [*-o* _OUTPUT_]

# DESCRIPTION

The zones of each base, from all inputs, become one unstructured zone. They are
welded along their joins, and wherever exterior faces without a BC coincide.
Faces with a BC stay apart, since they may be a thin wall. Cells that collapse
on an axis become prisms, pyramids or tetrahedra. Polyhedra lose their collapsed
faces, in a zone whose exterior faces are all quadrangles.

Patches of one family, or else of one name, unite; BCs that cannot become one
node share a family. Periodic joins remain. Each former zone stays a region. A
field that some zones lack becomes a subregion on the others. Rind is stripped,
with a warning.

A missing donor, a join whose sides do not coincide, and bases that disagree on
dimension or units are errors.

# OPTIONS

*--keep-zones*
	Only gather the files into one. Names that clash are changed, and donors
	follow.

*--structured*
	Join blocks into larger blocks wherever whole sides match. The pieces of a
	BC or join become one where they fill a rectangle.

*--tolerance* _LENGTH_
	How far apart two vertices may lie and still be one. The default is a
	hundredth of the shortest edge nearby, so thin wall layers are neither
	missed nor collapsed.

*--weld* _GLOB_
	Weld these patches too, where their faces coincide. Repeatable.

The shared options are in *cgnskit*(7).

# EXAMPLES

```
cgns-merge blocks.cgns -o one.cgns
cgns-merge --keep-zones part-*.cgns -o all.cgns
```

# SEE ALSO

*cgns-split*(1), *cgns-connect*(1), *cgnskit*(7)
