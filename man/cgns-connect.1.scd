cgns-connect(1)

# NAME

cgns-connect - find the 1-to-1 joins between zones

# SYNOPSIS

*cgns-connect* [_options_] [_INPUT_] [*-o* _OUTPUT_]

# DESCRIPTION

Finds the exterior faces that coincide, between and within the zones of each
base, and writes both sides of each join. Blocks get ranges with a Transform,
and other zones lists of vertices. Collapsed faces, and faces with a BC on both
sides, are not joins. Near misses are named in a warning. A stored join that
only one side states gets its other side.

# OPTIONS

*--tolerance* _LENGTH_
	How far apart two vertices may lie and still be one. The default is a
	hundredth of the shortest edge nearby, so thin wall layers are neither
	missed nor collapsed.

*--periodic* _translate:X,Y,Z|rotate:AXIS:DEG_
	Also join the faces that this motion takes onto others. AXIS is x, y, z or
	X,Y,Z, through the origin. Repeatable.

*--replace*
	First discard the 1-to-1 joins, periodic ones included. Mismatched and
	overset joins stay.

The shared options are in *cgnskit*(7).

# EXAMPLES

```
cgns-connect blocks.cgns -o joined.cgns
cgns-connect rotor.cgns --periodic rotate:x:15 -o joined.cgns
```

# SEE ALSO

*cgns-merge*(1), *cgns-boundary*(1), *cgnskit*(7)
