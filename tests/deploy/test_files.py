import json
import re
import shlex
import subprocess
import sys
import tomllib

from tapian import definitions
from tapian.cli.arguments import parser
from tests.deploy.rig import DEPLOY, needs

UNIT = (DEPLOY / "tapian.service").read_text()
DOCKERFILE = (DEPLOY / "Dockerfile").read_text()


@needs("systemd-analyze")
def test_systemd_finds_the_unit_sound_and_little_exposed(tmp_path):
    unit = tmp_path / "tapian.service"
    unit.write_text(UNIT.replace("/opt/tapian/bin/tapian", sys.executable))
    verified = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (verified.returncode, verified.stderr) == (0, "")
    # On a scale of 100, where a unit without hardening has 96.
    rated = subprocess.run(
        ["systemd-analyze", "security", "--offline=yes", "--threshold=15", unit], capture_output=True
    )
    assert rated.returncode == 0, rated.stdout.decode()


def test_the_unit_and_the_image_run_commands_that_exist():
    in_unit = shlex.split(re.search("^ExecStart=(.*)", UNIT, re.MULTILINE)[1])[1:]
    in_image = json.loads(re.search("^CMD (.*)", DOCKERFILE, re.MULTILINE)[1])
    assert parser().parse_args(in_unit).host == "127.0.0.1"
    assert parser().parse_args(in_image).handler == "serve"


def test_the_image_is_given_all_that_the_wheel_is_built_from():
    project = tomllib.loads((definitions.BUILT_IN / "pyproject.toml").read_text())
    wheel, about = project["tool"]["hatch"]["build"]["targets"]["wheel"], project["project"]
    copied = {name for line in re.findall(r"^COPY (?!--)(.*) \S+$", DOCKERFILE, re.MULTILINE) for name in line.split()}
    assert copied == {
        "pyproject.toml",
        about["readme"],
        *about["license-files"],
        *wheel["packages"],
        *wheel["force-include"],
    }
