"""Tapian does its main job from a wheel and from a git URL, in a new environment outside the checkout."""

import os
import shutil
import subprocess
import sys

import httpx
import pytest

from tests.commands import ROOT, serving

pytestmark = pytest.mark.installs


def run(*command, **options):
    subprocess.run(list(map(str, command)), check=True, **options)


@pytest.fixture
def repository(tmp_path):
    """A git repository of the working tree, so that what is tested is what is here, committed or not."""
    folder = tmp_path / "repository"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "node_modules", "__pycache__", "tests"))
    run("git", "init", "--quiet", folder)
    run("git", "add", ".", cwd=folder)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Test", cwd=folder)
    return folder


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_tapian_serves_a_real_catalogue(origin, repository, tmp_path, shared):
    run(sys.executable, "-m", "venv", tmp_path / "environment")
    programs = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    requirement = f"git+{repository.as_uri()}"
    if origin == "wheel":
        run(programs / "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", tmp_path / "dist", repository)
        (requirement,) = (tmp_path / "dist").iterdir()
    run(programs / "pip", "install", "--quiet", requirement)
    shutil.rmtree(repository)

    with serving(shared / "data/catalogues/jinshilu.csv", command=[programs / "tapian"], cwd=tmp_path) as address:
        query = "SELECT ?rubbing { ?rubbing a tp:Rubbing }"
        found = httpx.get(f"{address}sparql", params={"query": query}, timeout=60).json()["results"]["bindings"]
        assert len(found) == 1390
        for form in ("text/html", "text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"):
            answer = httpx.get(
                found[0]["rubbing"]["value"], headers={"Accept": form}, follow_redirects=True, timeout=60
            )
            assert (answer.status_code, answer.headers["content-type"].partition(";")[0]) == (200, form)
        for path in ("", "ontology", "vocab/script", "shapes", "search?q=碑", "reconcile", ".well-known/void"):
            assert httpx.get(address + path, follow_redirects=True, timeout=60).status_code == 200
