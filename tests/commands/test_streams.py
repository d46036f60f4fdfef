"""What every command promises: pipes, whole-or-absent output, exit codes and identical bytes."""

import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from meshes import *


def test_pipes_gzip_and_threads_give_the_same_bytes(sh):
    sh(
        "cgns-from-gmsh $DATA/pipe.msh -o a.cgns; gzip < $DATA/pipe.msh | LC_ALL=de_DE cgns-from-gmsh -j 1 | cmp - a.cgns"
    )
    sh("cgns-convert a.cgns b.cgns.gz; gunzip < b.cgns.gz | cmp - a.cgns")
    assert (
        sh.run(
            "cgns-convert a.cgns a.cgns; cgns-convert a.cgns a.adf; cgns-diff a.adf b.cgns.gz"
        ).stderr
        == ""
    )


def test_links_and_fifos_are_written_through(sh):
    sh(
        "touch real; ln -s real link; cgns-convert $DATA/pipe.msh link; test -L link; cgns-check real"
    )
    sh("mkfifo fifo; cat fifo > copy & cgns-convert real fifo; wait; test -p fifo; cmp real copy")


def test_usage_errors_exit_2(sh):
    sh.fails("cgns-convert --no-such-flag", 2)
    sh.fails("cgns-convert $DATA/pipe.msh --index 16 -o a", 2)
    assert "Zone" in sh.fails("cgns-elements $DATA/pipe.msh --zone nothing -o a")
    _, terminal = pty.openpty()
    for streams, words in (
        ({"stdout": terminal}, [os.environ["DATA"] + "/pipe.msh"]),
        ({"stdin": terminal}, ["-o", "a"]),
    ):
        assert (
            subprocess.run(
                ["cgns-convert", *words], stderr=subprocess.DEVNULL, timeout=20, **streams
            ).returncode
            == 2
        )


@pytest.mark.parametrize("ending", ["cgns", "adf", "msh", "su2", "vtu", "cgns.gz"])
def test_a_full_disk_keeps_the_old_output(sh, ending):
    Path(f"out.{ending}").write_text("old")
    assert f"out.{ending}" in sh.fails(f"ulimit -f 4; cgns-convert $DATA/pipe.msh out.{ending}")
    assert "No space" in sh.fails("cgns-convert $DATA/pipe.msh > /dev/full")


def test_a_closed_pipe_is_failed_output(sh):
    assert "Broken pipe" in sh.fails("cgns-split --parts 99 $DATA/pipe.msh | head -c 1 > /dev/null")


def test_a_read_only_folder_keeps_the_old_output(sh):
    as_a_user = "setpriv --bounding-set -dac_override" if os.geteuid() == 0 else ""
    sh("mkdir folder; echo old > folder/a.cgns; chmod 555 folder")
    message = sh.fails(f"{as_a_user} cgns-convert $DATA/pipe.msh folder/a.cgns")
    assert "folder/a.cgns" in message and "Permission denied" in message


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_during_the_write_keeps_the_old_output(sh, number):
    write("a.cgns", base(block("Zone", lattice(130, 130, 130) / 7)))
    Path("out.gz").write_text("old")
    process = subprocess.Popen(["cgns-to-plot3d", "--encoding", "text", "a.cgns", "-o", "out.gz"])
    while "wchar: 0\n" in Path(f"/proc/{process.pid}/io").read_text():
        time.sleep(0.001)
    process.send_signal(number)
    assert process.wait() == -number
    assert sorted(os.listdir()) == ["a.cgns", "out.gz"] and Path("out.gz").read_text() == "old"


def test_parallel_make_with_depfiles(sh):
    sh("cp $DATA/pipe.msh 'my pipe$.msh'")
    Path("Makefile").write_text(
        "all: 1.cgns 2.cgns 3.cgns 4.cgns\n"
        "%.cgns:\n\tcgns-convert 'my pipe$$.msh' $@ --depfile $@.d\n-include *.d\n"
    )
    sh("make -j4; cmp 1.cgns 4.cgns; make -q; touch -d '+1 minute' 'my pipe$.msh'; ! make -q")


def link(parent, name, file, path):
    group = parent.create_group(name)
    for key, text in (("name", name), ("label", ""), ("type", "LK")):
        group.attrs[key] = np.bytes_(text)
    group[" path"] = np.frombuffer(path.encode() + b"\0", np.int8)
    if file:
        group[" file"] = np.frombuffer(file.encode() + b"\0", np.int8)
    group[" link"] = h5py.ExternalLink(file, path) if file else h5py.SoftLink(path)


def test_links_between_files(sh):
    write("grid.cgns", base(block("Zone", lattice(2, 2, 2))))
    write("a.cgns", base(block("Zone", lattice(2, 2, 2))))
    with h5py.File("a.cgns", "r+") as file:
        del file["Base/Zone/GridCoordinates"]
        link(file["Base/Zone"], "GridCoordinates", "grid.cgns", "/Base/Zone/GridCoordinates")
    sh(
        "cgns-convert a.cgns b.adf --depfile d; grep -q grid.cgns d; cgns-convert --links keep a.cgns c.adf; cgns-diff c.adf grid.cgns"
    )
    sh("mv grid.cgns moved; cgns-diff b.adf moved")
    assert "grid.cgns" in sh.fails("cgns-check c.adf")
    with h5py.File("moved", "r+") as file:
        link(file["Base/Zone"], "Loop", "", "/Base/Zone")
    assert "Loop" in sh.fails("cgns-convert --links inline moved out")


def test_a_file_cannot_make_us_read_others(sh):
    Path("secret").write_bytes(b"x" * 64)
    write("a.cgns", base(block("Zone", lattice(2, 2, 2))))
    with h5py.File("a.cgns", "r+") as file:
        axis = file["Base/Zone/GridCoordinates/CoordinateX"]
        del axis[" data"]
        axis.create_dataset(" data", (2, 2, 2), "f8", external=[("secret", 0, 64)])
    assert "CoordinateX" in sh.fails("cgns-convert a.cgns b.cgns")


def test_limits_refuse_quickly(sh):
    nested = Node("deep", "UserDefinedData_t")
    for _ in range(150):
        nested = Node("deep", "UserDefinedData_t", None, nested)
    write("deep.cgns", base(nested))
    assert "100" in sh.fails("cgns-info deep.cgns")
    Path("repeat.xyz").write_text("10000 10000 1000\n300000000000*0.\n")
    assert "repeat.xyz" in sh.fails("cgns-from-plot3d repeat.xyz -o a.cgns")


def test_versions_and_widths_on_request(sh):
    sh(
        "cgns-elements --to mixed $DATA/pipe.msh -o new.cgns; cgns-convert --cgns-version 3.3 new.cgns old.cgns"
    )
    assert (
        read("new.cgns")["CGNSLibraryVersion"].data == 4
        and zones("old.cgns")[0]["fluid"].get("ElementStartOffset") is None
    )
    assert "checking complete" in sh("cgnscheck old.cgns")
    sh(
        "cgns-convert --index 64 --precision single --compress old.cgns wide.cgns; cgns-diff --mesh --tolerance 1e-6 new.cgns wide.cgns"
    )
    zone = zones("wide.cgns")[0]
    assert (zone.data.dtype, zone["GridCoordinates/CoordinateX"].data.dtype) == (
        np.int64,
        np.float32,
    )


def test_names_stay_text_on_a_terminal(sh):
    write("a.cgns", base(block("a\x1b[2Jb", lattice(2, 2, 2))))
    assert "\x1b" not in sh(
        "cgns-info a.cgns; cgns-info --tree a.cgns; cgns-info --json a.cgns; cgns-check a.cgns"
    )


SAVED = {
    "byte-order mark": lambda text: b"\xef\xbb\xbf" + text.encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize(
    "writer",
    [
        "cgns-to-gmsh",
        "cgns-to-gmsh --msh-version 2.2",
        "cgns-to-su2",
        "cgns-to-ugrid",
        "cgns-to-plot3d --encoding text",
    ],
)
def test_text_as_people_save_it(sh, writer, saved):
    Path("clean").write_text(text := sh(f"{writer} $DATA/duct.xyz"))
    Path("saved").write_bytes(SAVED[saved](text))
    sh("cgns-diff clean saved")
