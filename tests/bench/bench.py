"""Runs each job and its peer in turn as whole processes, and prints median times and peak memory."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import inputs
import jobs

MOST_GROWTH = 12


def discard_outputs():
    subprocess.run("rm -rf out out.* peer peer.*", shell=True, check=True)


def measure(command):
    """Seconds and peak megabytes. The outputs of earlier runs go first, untimed."""
    discard_outputs()
    start = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f%M", *command.split()],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{command}: {done.stderr}")
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024


def median(runs):
    return [statistics.median(values) for values in zip(*runs)]


def cost(seconds, megabytes):
    return f"{seconds:.3g} s, {megabytes:,.0f} MB"


def print_row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells):
    print_row(*cells)
    print_row(*["---"] * len(cells))


def enter(options, make, size):
    """Goes to the folder of a workload, whose inputs are made only once."""
    folder = options.build / "bench" / f"{make.__name__.removeprefix('make_')}-{size}"
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    if not Path("made").exists():
        make(size)
        Path("made").touch()
        os.sync()


def require_same_mesh(job):
    if job.same_as:
        subprocess.run(f"cgns-diff --mesh --tolerance 1e-12 {job.same_as} out".split(), check=True)


def require_same_cell_count(job):
    """For the meshes on which a full comparison would take longer than all the rest."""

    def cells(path):
        return json.loads(subprocess.check_output(["cgns-info", "--json", path]))["bases"][0][
            "cells"
        ]

    if job.same_as and cells("out") != cells(job.same_as):
        sys.exit(f"{job.command}: the output has other cells than {job.same_as}")


def files_of(command):
    paths = [path for word in command.split() for path in [Path(word), *Path(word).glob("*/*/*")]]
    return [path for path in paths if path.is_file()]


def copying_time(command):
    """What cp takes for the largest file that a command has just read or written."""
    os.link(max(files_of(command), key=lambda path: path.stat().st_size), "largest")
    seconds, _ = median(measure("cp largest peer") for _ in range(5))
    os.unlink("largest")
    return seconds


def compare_with_peer(title, job, runs, slow_peers):
    own_runs, peer_runs = [], slow_peers.get(job.peer, [])
    measure(job.command)  # brings the inputs into the page cache
    for _ in range(runs):
        if job.peer and job.peer not in slow_peers:
            peer_runs.append(measure(job.peer))
            if peer_runs[0][0] > 10:  # one run says enough
                slow_peers[job.peer] = peer_runs
        own_runs.append(measure(job.command))
    require_same_mesh(job)
    seconds, megabytes = median(own_runs)
    verdict = ["", "", ""]
    if job.peer:
        peer_seconds, peer_megabytes = median(peer_runs)
        target = f"{job.speed_up:.2g}×"
        holds = peer_seconds / seconds >= job.speed_up
        if job.memory_share:
            target += f", 1/{1 / job.memory_share:.0f} of the memory"
            holds = holds and megabytes <= job.memory_share * peer_megabytes
        verdict = [
            cost(peer_seconds, peer_megabytes),
            f"{peer_seconds / seconds:.3g}×",
            target + ("" if holds else ": **miss**"),
        ]
    distance = f"{seconds / copying_time(job.command):.1f}×"
    print_row(f"{title}, {job.name}", cost(seconds, megabytes), distance, *verdict)


def speed_table(options):
    print_heading("job", "cgnskit", "time over `cp`", "peer", "speed-up", "target")
    slow_peers = {}
    for title, listed, make, runs in [
        ("tets", jobs.TETS, inputs.make_tets, options.runs),
        ("blocks", jobs.BLOCKS, inputs.make_blocks, options.runs),
        ("ten cells", jobs.TINY, inputs.make_tiny, 20 * options.runs),
    ]:
        for job in listed:
            if options.only in f"{title}, {job.name}":
                enter(options, make, 1)
                compare_with_peer(title, job, runs, slow_peers)


def runs_at(options, make, size, job, count):
    """Runs of a job with its inputs in the page cache."""
    enter(options, make, size)
    command = job.command.format(size=size)
    subprocess.run(["cat", *files_of(command)], stdout=subprocess.DEVNULL, check=True)
    return [measure(command) for _ in range(count)]


def growth_table(options):
    print_heading("job", "small", "ten times the size", "time", "memory")
    for title, listed, make, size in [
        ("tets", [jobs.Job("cp", "cp tets.msh out"), *jobs.TETS], inputs.make_tets, 1),
        ("blocks", jobs.BLOCKS, inputs.make_blocks, 1),
        ("zones", jobs.ZONES, inputs.make_many_blocks, 1000),
        ("patches", jobs.PATCHES, inputs.make_patches, 1000),
    ]:
        for job in listed:
            if options.only not in f"{title}, {job.name}":
                continue
            is_exempt = job.name == "split by graph"  # METIS has its own complexity
            # The machine's speed drifts, so small runs stand on both sides of each large one.
            small_runs, large_runs = runs_at(options, make, size, job, 3), []
            for _ in range(1 if is_exempt else options.runs):
                large_runs += runs_at(options, make, 10 * size, job, 1)
                if len(large_runs) == 1:
                    require_same_cell_count(job)
                discard_outputs()
                small_runs += runs_at(options, make, size, job, 3)
            if not job.peer:  # the other table has the proof of those
                require_same_mesh(job)
            costs = [median(small_runs), median(large_runs)]
            growths = [large / small for small, large in zip(*costs)]
            print_row(
                f"{title}, {job.name}",
                *(cost(*each) for each in costs),
                *(
                    f"{growth:.1f}×"
                    + (": **miss**" if growth > MOST_GROWTH and not is_exempt else "")
                    for growth in growths
                ),
            )


def main():
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", default="", help="run the rows whose name has this text")
    parser.add_argument(
        "--growth",
        action="store_true",
        help="compare each job with itself at ten times the size; needs 40 GB of disk",
    )
    options = parser.parse_args()
    options.build = options.build.resolve()
    os.environ["PATH"] = f"{options.build / 'bin'}:{os.environ['PATH']}"
    (growth_table if options.growth else speed_table)(options)


main()
