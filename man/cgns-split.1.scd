cgns-split(1)

# NAME

cgns-split - split zones into parts

# SYNOPSIS

*cgns-split* [_options_] [_INPUT_] [*-o* _OUTPUT_]

# DESCRIPTION

Each part gets its share of patches, solutions and subregions, and both sides of
every new join. Existing joins are cut and re-aimed. Structured zones stay
structured. Where a cut runs along an inner patch, each face stays in the patch
on the side that it points out of. The result is the same on every run, and *-v*
shows its balance and cut size.

If the output's name holds {}, each zone goes into a file of its own, with its
name there. No file is replaced until all are complete, and *cgns-merge*(1)
takes them back.

# OPTIONS

*--parts* _N_
	N balanced parts in each base; of structured zones, at least N.

*--method* _graph|hilbert_
	Partition unstructured zones with METIS, the default, or quickly along a
	Hilbert curve.

*--max-cells* _N_
	Parts of at most N cells.

*--by* _region|zone|component_
	A part for each region, zone or connected component.

*--at* _ZONE:i=33_
	Cut the blocks that match at this index. Repeatable.

*--interface* _vertices|faces_
	What the new joins of unstructured zones list. The default is vertices.

The shared options are in *cgnskit*(7).

# EXAMPLES

```
cgns-split wing.cgns --parts 64 -o parts.cgns
cgns-split wing.cgns --parts 8 -o 'part-{}.cgns'
```

# SEE ALSO

*cgns-merge*(1), *cgns-extract*(1), *cgnskit*(7)
