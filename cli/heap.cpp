// The commands allocate with jemalloc, which reads this when a process starts. A tree of a million
// nodes leaves glibc's heap so scattered that each node costs more than one of a small tree does.
// Faults on fresh pages can cost more than the work, so the heap lies on huge pages; and since each
// arena holds several of those, their number does not grow with the cores.
extern "C" const char* const malloc_conf = "thp:always,narenas:4";
