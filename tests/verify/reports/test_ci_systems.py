"""What GitLab and GitHub make of our reports and our example."""

import re
from fnmatch import fnmatch
from pathlib import Path
from xml.etree import ElementTree

import yaml

from proofs import Algebra, Claim, real
from verify import certify
from verify.reports.junit import JUnitCase, junit

t = real("t")


def test_names_are_unique_and_every_failure_says_why(tmp_path):
    twins = [Algebra(name="n", given=[t > 1], goal=t > 0), Algebra(name="n", given=[t * t < 0], goal=t > 0)]
    certify([Claim(id="twins", statement="", obligations=twins)], out=tmp_path)
    root = ElementTree.parse(tmp_path / "junit.xml").getroot()
    names = [case.get("name") for case in root.iter("testcase")]
    assert len(set(names)) == len(names) > 2
    texts = [failure.text for failure in root.iter("failure")]
    assert texts and all("contradictory" in text for text in texts)


def test_a_new_name_collides_with_no_other():
    cases = [JUnitCase("suite", name, 0, "", "") for name in ("a", "a (2)", "a", "b\x01", "b\x02")]
    assert len({case.get("name") for case in ElementTree.fromstring(junit("", cases)).iter("testcase")}) == 5


def test_the_example_workflow_merges_only_shards():
    jobs = yaml.safe_load((Path(__file__).parents[3] / "examples/github-workflow.yml").read_bytes())["jobs"]
    steps = [step for job in jobs.values() for step in job["steps"] if "uses" in step]
    (pattern,) = (step["with"]["pattern"] for step in steps if "download-artifact" in step["uses"])
    uploads = [step["with"]["name"] for step in steps if "upload-artifact" in step["uses"]]
    assert [name for name in uploads if fnmatch(name, pattern)] == ["shard-${{ matrix.shard }}"]
    first_on_node_24 = {"checkout": 5, "setup-python": 6, "upload-artifact": 6, "download-artifact": 7}
    for action, major in (re.fullmatch(r"actions/(.*)@v(\d+)", step["uses"]).groups() for step in steps):
        assert int(major) >= first_on_node_24[action]
