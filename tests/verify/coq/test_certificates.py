"""check --coq, and the checker in Coq that it runs."""

import doctest
import json
import random
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import solver
from solver import Game
from verify import checker
from verify.coq import certificates, checking
from verify.coq.building import Builder

PROJECT = Path(__file__).parents[3]
MODULES = ("Statements", "Loads", "Checker", "Boxes", "Certificates")
STORED = ("version-1/additive", "version-1/equilibrium", "version-1/none-exists", "version-2/curves", "version-2/exact")
PAPER = Game(5, [0, 2, 5], 6)
MIXED = Game(5, costs=[0, ["2/3", "4/3", 2, 3, 9], "5*x/3 + 1/700"], budget=2)
LONG = Game(5, costs=[0, f"2*x + x^2/{3**30}", f"5*x + x^3/{7**20}"], budget=6)  # its costs are compared roughly first


def optimum(game, additive=False, **options):
    return solver.certificate(game, solver.best_equilibrium(game, additive=additive), **options)


def reaching(loads):
    """A certificate for any loads in MIXED, which claims no optimum."""
    alpha = str(solver.evaluate(MIXED, loads).alpha)
    return without_tree(optimum(MIXED)) | {"claim": "equilibrium", "loads": list(loads), "alpha": alpha}


def saved(document, name="proof.json"):
    Path(name).write_text(json.dumps(document))
    return name


def without_tree(document):
    return {key: value for key, value in document.items() if key != "tree"} | {"version": 2}


@pytest.fixture(scope="module")
def compile_file(coqc, tmp_path_factory):
    """Compiles a text against the checker, which is built once. Gives None, or Coq's complaint."""
    folder = tmp_path_factory.mktemp("built")
    for module in MODULES:
        shutil.copy(checking.SOURCES / f"{module}.v", folder)
    builder = Builder(coqc, folder, timeout=1800, jobs=2)
    assert not any(builder.build(MODULES).values())

    def run(text):
        (folder / "Mine.v").write_text(text)
        return builder.build(["Mine"])["Mine"]

    return run


def together(sources):
    """Several files as one, to pay for Coq's start only once."""
    imports = re.compile(r"(?m)^From .*\n")
    head = "".join(dict.fromkeys(line for source in sources for line in imports.findall(source)))
    return head + "".join(f"Module M{k}.\n{imports.sub('', text)}End M{k}.\n" for k, text in enumerate(sources))


def refused(source):
    """The same file, which now compiles only if the checker computes `false`."""
    theorem, arguments = re.search(r"apply \((\w+) (.*)\)\. vm", source).groups()
    function = {"boxes_sound": "accepts", "loads_sound": "accepts_loads"}[theorem]
    head = source.partition("Theorem certified")[0]
    return f"{head}Goal {function} {arguments} = false. vm_cast_no_check (eq_refl false). Qed.\n"


def test_the_example_of_the_manual(coqc, cli):
    """From sources to audit, with the tree built for a version 1 certificate."""
    page = (PROJECT / "docs/coq.md").read_text(encoding="utf-8")
    solve, check, shown = re.search(
        r"(?s)```text\n\$ equicert (.*?) > /dev/null\n\$ equicert (.*?)\n(.*?)```", page
    ).groups()
    shutil.copytree(PROJECT / "examples", "examples")
    assert cli(solve).status == 0
    ended = cli(check)
    assert ended.status == 0
    assert doctest.OutputChecker().check_output(shown, ended.out, doctest.ELLIPSIS), ended.out
    assert "ClassicalDedekindReals.sig_forall_dec" in ended.out
    assert re.search(r"(?s)Definition given.*\*\)\.", ended.out)[0] in Path("Proof.v").read_text()


def test_every_kind_of_certificate_becomes_a_theorem(compile_file, cli, monkeypatch, data):
    monkeypatch.setattr(certificates, "_LONGEST_LIST", 3)
    monkeypatch.setenv("PATH", "")  # the file is saved without Coq too
    largest = json.loads((data / "curve-games.jsonl").read_text().splitlines()[-1])
    documents = [
        *(json.loads((data / f"{name}.json").read_bytes()) for name in STORED),
        optimum(MIXED),
        optimum(MIXED, additive=True),
        optimum(MIXED, rules_out="101/100"),
        without_tree(optimum(MIXED)),
        optimum(Game(4, costs=["x^2", "1/3"], budget=1)),
        optimum(Game(1, [0], 1), additive=True),
        optimum(LONG),
        reaching((2, 0, 3)),
        optimum(Game(largest["players"], costs=largest["costs"], budget=largest["budget"])),
    ]
    assert {document["version"] for document in documents} == {1, 2, 3}
    sources = []
    for document in documents:
        ended = cli("check --save-coq Proof.v", saved(document))
        assert (ended.status, "Coq is not installed" in ended.out) == (3, True), ended
        sources.append(Path("Proof.v").read_text())
        assert ("optimal given" in sources[-1]) == (document["claim"] != "equilibrium")
        assert ("ruled_out given" in sources[-1]) == ("rules_out" in document)
    assert compile_file(together(sources)) is None


def test_coq_refuses_wrong_answers_by_itself(compile_file):
    """None of these has been through the checker in Python."""
    right = optimum(MIXED)
    alpha, tree, game = Fraction(right["alpha"]), right["tree"], right["game"]
    worse = reaching((3, 1, 1))
    assert alpha < Fraction(worse["alpha"]) <= 2
    forged = [
        (right | {"alpha": str(alpha - Fraction(1, 10**9))}, tree),
        (worse | {"alpha": str(Fraction(worse["alpha"]) + Fraction(1, 10**9))}, []),
        (without_tree(right) | {"alpha": "1"}, []),
        (worse | {"claim": "optimum"}, tree),
        (right, []),
        (right, tree[:-1]),
        (right, [*tree, [0, 0, 0]]),
        (right | {"game": game | {"budget": "3"}}, tree),
    ]
    sources = [certificates.Certificate(document).source(nodes) for document, nodes in forged]
    honest = certificates.Certificate(right).source(tree)
    for old, new in [
        ("the_players := 5", "the_players := 6"),
        ("3; 9]", "9; 3]"),
        ("scale : Z := 0x", "scale : Z := 0x1"),
    ]:
        assert old in honest
        sources.append(honest.replace(old, new))
    assert compile_file(together([refused(source) for source in sources])) is None
    assert "true = true" in compile_file(sources[3])


def test_both_checkers_judge_altered_trees_alike(compile_file):
    dice, sources, verdicts = random.Random(0), [], []
    for right in (optimum(MIXED), optimum(MIXED, additive=True), optimum(LONG)):
        for _ in range(8):
            tree = [list(node) for node in right["tree"]]
            node = dice.choice(tree)
            node[dice.randrange(1, len(node))] += dice.choice((-2, -1, 1, 2))
            source = certificates.Certificate(right).source(tree)
            try:
                checker.check(right | {"tree": tree})
            except checker.Wrong:
                verdicts.append(False)
                sources.append(refused(source))
            else:
                verdicts.append(True)
                sources.append(source)
    assert 3 < sum(verdicts) < 21
    assert compile_file(together(sources)) is None


def test_a_wrong_certificate_exits_1(cli):
    right = optimum(MIXED)
    worse = reaching((3, 1, 1)) | {"claim": "optimum"}
    for document in (right | {"alpha": "2"}, right | {"tree": [[0, 0, 0]]}, worse):
        ended = cli("check --save-coq Proof.v", saved(document))
        assert (ended.status, ended.out.startswith("Rejected"), Path("Proof.v").exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("game", "options", "reason"),
    [
        (Game(3, [1, 2], 1, groups=[solver.Group(1, (0,)), solver.Group(2, (0, 1))]), {}, "groups"),
        (Game(5, [0, "K/2-1/4", "1/K"], 1), {}, "numbers in K"),
        (PAPER, {"rules_out": "K-1/10"}, "numbers in K"),
    ],
)
def test_what_coq_does_not_cover_exits_3(cli, game, options, reason):
    ended = cli("check --coq", saved(optimum(game, **options)))
    assert ended.status == 3
    assert re.search(f"Not proved in Coq: .*{reason}", ended.out)


def test_a_tree_past_the_limits_exits_3(cli, monkeypatch):
    monkeypatch.setattr("solver.methods.boxes.tree.MAX_NODES", 2)
    ended = cli("check --coq", saved(optimum(PAPER)))
    assert (ended.status, "limits" in ended.out) == (3, True)


def test_bad_input_exits_2_and_loses_nothing(cli):
    name = saved(optimum(PAPER))
    assert cli("check --coq missing.json").status == 2
    assert cli("check --save-coq", name, name).status == 2
    assert json.loads(Path(name).read_bytes()) == optimum(PAPER)


def test_names_stay_out_of_the_file():
    named = optimum(Game(5, [0, 2, 5], 6, names=["*) Axiom", '"', "é"]))
    assert certificates.Certificate(named).source([]) == certificates.Certificate(optimum(PAPER)).source([])


def test_an_admitted_theorem_is_not_green(coqc, cli, monkeypatch, tmp_path):
    (tmp_path / "Statements.v").touch()
    monkeypatch.setattr(checking, "SOURCES", tmp_path)
    monkeypatch.setattr(certificates, "_FILE", "Definition stated := False. Theorem certified : stated. Admitted.")
    ended = cli("check --coq", saved(optimum(PAPER)))
    assert (ended.status, "assumes more than the axioms" in ended.out) == (3, True)


def test_a_time_out_is_not_green(coqc, cli):
    ended = cli("check --coq --timeout 0.01", saved(optimum(PAPER)))
    assert (ended.status, "time limit" in ended.out) == (3, True)
