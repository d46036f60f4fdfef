cgns-boundary(1)

# NAME

cgns-boundary - add boundary elements, and make patches

# SYNOPSIS

*cgns-boundary* [_options_] [_INPUT_] [*-o* _OUTPUT_]

# DESCRIPTION

Gives every exterior face that is no join an element that points outward, and a
BC. Vertex BCs become face BCs, and a boundary section without a BC gets one of
its name, unless cells have that name too. On a structured zone the BCs are
ranges of vertices. A join that only one side states gets its other side. A
second run changes nothing.

Patches claim faces in the order given, and only faces that no BC or join has.
What nobody claims becomes the patch *unassigned*, whose faces a later run may
still claim.

# OPTIONS

*--patch* _NAME=SELECTOR_
	Claim faces for a patch; a repeated NAME adds to it. SELECTOR is xmin ...
	zmax (a side of the bounding box), x=1.5 (a plane), box:X0,Y0,Z0,X1,Y1,Z1,
	normal:X,Y,Z[:DEG] (the outward normal, within 30 degrees by default),
	section:GLOB, [ZONE:]imin ... kmax, or rest.

*--bc-type* _GLOB=BCTYPE_
	Give the patches that match a BC type of the standard, such as BCWall.
	Repeatable.

*--rename* _OLD=NEW_
	Rename a patch, with its section and family. Repeatable.

*--angle* _DEG_
	Divide the unclaimed faces into patches at edges sharper than this.

*--rules* _FILE_
	Take these options from a file, one a line, with or without their dashes. A
	line that starts with # is a comment.

*--parents*
	Give the face elements ParentElements and ParentElementsPosition.

*--orient*
	Turn inverted cells, and boundary faces that point inward.

The shared options are in *cgnskit*(7).

# EXAMPLES

```
cgns-boundary wing.cgns --patch sym=ymin --patch far=rest \
    --bc-type far=BCFarfield -o out.cgns
```

# SEE ALSO

*cgns-connect*(1), *cgns-view*(1), *cgnskit*(7)
