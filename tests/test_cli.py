import io
import json
import os
import signal
import subprocess
import sys
import time

import pytest

import subviz
from subviz.cli import main
from subviz.cli.terminal import legible_output
from subviz.runs.run import RESULT_KEYS
from tests.oracle import optimum

posix_only = pytest.mark.skipif(os.name == "nt", reason="it needs POSIX signals, terminals or limits")


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    subviz.save(subviz.generate("loc", 70, 10), "hard.json")


def test_generate_then_solve(capsys):
    assert main(["generate", "cov", "-n", "12", "-m", "30", "-k", "3", "--seed", "4", "-o", "a.json"]) == 0
    capsys.readouterr()
    assert main(["solve", "a.json", "-k", "4", "--keep", "2", "--exclude", "3", "5", "--json", "-o", "run.json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert tuple(result) == RESULT_KEYS
    assert (result["algorithm"], result["status"], "2" in result["selected"]) == ("lagrangian", "optimal", True)
    assert result["value"] == pytest.approx(
        optimum(subviz.generate("cov", 12, 4, m=30, seed=4).what_if(keep="2", exclude=[3, 5]))
    )
    assert subviz.load_run("run.json").result() == result


def test_a_time_limit_is_a_result(capsys):
    assert main(["solve", "hard.json", "-a", "cg", "--time-limit", "0.1"]) == 0
    assert "Not proven optimal: the time limit was reached" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("solve absent.json", "absent.json: It cannot be read"),
        ("slove hard.json", "the commands are"),
        ("solve hard.json -k 71", "k is 71"),
        ("solve hard.json -k many", "--help"),
        ("solve hard.json -a fast", "Choose from"),
        ("solve hard.json -a cg --bip pulp:nothing", "HiGHS"),
        ("solve hard.json --values cost", "Leave out --values"),
        ("solve hard.json -a cg -o absent/run.json", "cannot be written"),
        ("solve hard.json -a cg --assignments .", "cannot be written"),
        ("solve hard.json -a cg -o hard.json", "already uses that file"),
        ("figure hard.json -o a.png", "not a saved run"),
        ("generate loc -n 0 -k 1 -o a.json", "n is 0"),
    ],
)
def test_bad_input_gets_one_message_before_any_long_work(capsys, command, complaint):
    assert main(command.split()) == 2
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines()), complaint in err) == ("", 1, True)


@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_still_prints_and_saves():
    reader, terminal = os.openpty()
    command = [sys.executable, "-m", "subviz", "solve", "hard.json", "-a", "icg", "--json", "-o", "run.json"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as solving:
        seen = b""
        while b"gap" not in seen:
            seen += os.read(reader, 1000)
            time.sleep(0.05)
        solving.send_signal(signal.SIGINT)
        result = json.loads(solving.communicate()[0])
    os.close(reader)
    os.close(terminal)
    assert (solving.returncode, result["stop_reason"]) == (130, "interrupted")
    assert subviz.load_run("run.json").result() == result


@pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's limits")
@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("generate loc -n 99999 -k 5 -o a.json", b""),
        ("generate cov-map -n 5 -m 99999999999 -k 5 -o a.json", b""),
        ("solve claim", b"90000 1 5\n1 2 3\n"),
        ("solve claim -k 2", b"DIMENSION: 999999999\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"),
        ("solve claim", None),
    ],
)
def test_a_huge_claim_is_refused_under_a_cap_on_memory_and_time(tmp_path, command, content):
    import resource

    with (tmp_path / "claim").open("wb") as file:
        file.truncate(2**31) if content is None else file.write(content)

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    ended = subprocess.run(
        [sys.executable, "-m", "subviz", *command.split()],
        preexec_fn=cap,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert (ended.returncode, len(ended.stderr.splitlines())) == (2, 1), ended.stderr


def test_a_narrow_code_page_gets_our_symbols_in_plain_letters(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    with legible_output():
        print("−3 ≤ λ, Q⁺ in Zürich and Łódź", flush=True)
    assert stream.buffer.getvalue().decode("cp1252") == "-3 <= lambda, Q+ in Zürich and \\u0141ód\\u017a\n"
