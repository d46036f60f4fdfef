cgnskit(7)

# NAME

cgnskit - what the cgns-\* commands share

# SYNOPSIS

_COMMAND_ [_options_] [_INPUT_] [*-o* _OUTPUT_]

# STREAMS

A missing input or *-* is standard input, and a missing output or *-* is
standard output. What flows through a pipe is an ordinary file. It is staged in
*TMPDIR*, which needs room for it.

Formats are recognised by content, and gzip is unpacked. The commands that edit
a mesh read any format, and write the one that the output's name asks for, or
else CGNS. An output named \*.gz is packed.

An output is replaced whole or not at all, and may be the input itself. Devices,
FIFOs and symbolic links are written through. The same input gives the same
bytes, whatever the time, locale or number of threads.

Success is silent but for warnings, which name whatever is lost or assumed. A
progress bar appears on a terminal after a second. *NO_COLOR* is honoured.

# EXIT STATUS

0 on success, 1 on bad data or failed I/O, and 2 on bad usage. *cgns-check*(1)
and *cgns-diff*(1) give 1 for findings, and 2 if they could not do the job.

# SHARED OPTIONS

*-o*, *--output* _FILE_
	Where to write.

*--base* _NAME_, *--zone* _GLOB_
	Work only on these, where that applies. An edit passes the rest through.
	Repeatable. A pattern that matches nothing is an error.

*-v*, *--verbose*
	Say what was found and done.

*-q*, *--quiet*
	Print no warnings and no progress.

*--strict*
	Fail on any warning, and write nothing.

*-j*, *--jobs* _N_
	Use at most N threads.

*--depfile* _FILE_
	Write a make rule that names every file read, linked ones included.

*-h*, *--help*, *--version*
	Show the options with examples, or the version.

# CGNS OUTPUT

*--container* _hdf5|adf_
	The default is hdf5, or adf for a name that ends in .adf.

*--cgns-version* _VERSION_
	From 1.1 to 4.5, but not 3.4, which exists in two layouts. The default is
	3.3, or 4.0 where a section needs ElementStartOffset. An input keeps a
	higher stamp, and sections that came in the 3.x layout go out in it.

*--index* _32|64_
	The width of all indices. New ones have 32 bits where they fit.

*--precision* _single|double_
	Of coordinates and fields, which otherwise keep theirs.

*--compress*
	Deflate the arrays. Needs HDF5.

*--links* _keep|inline_
	By default, links to other files are inlined and links within the file are
	kept. A link that dangles or is part of a cycle is kept with a warning; with
	inline it is an error.

# LIMITS

A file is refused if it passes one of these:

- nodes nest 100 deep, or links lead through 100 links;
- links multiply its nodes by 20, beyond the first million, or HDF5's hard links
  give it a node for every 64 bytes;
- beyond the first 256 MiB, it expands 500 times through gzip, 2,000 times
  through HDF5's filters, or 1,000 times through Fortran's repeat counts;
- a line of text other than numbers has 1 MiB.

HDF5's external storage, virtual datasets and filter plugins are refused, so a
file cannot have other files read except through CGNS links.

# SEE ALSO

*cgns-convert*(1), *cgns-info*(1), *cgns-check*(1)
