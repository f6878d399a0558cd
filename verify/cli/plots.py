"""Pictures of a solution. Floating point only places ink here."""

import io
import os
from collections.abc import Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from solver import Game, InputError, Solution
from solver.files.storage import write_file
from solver.numbers.parsing import show
from solver.solution import loads_after

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_GREY, _BLUE, _ORANGE = "#9aa5b1", "#2f6db5", "#e07b24"
_GROUP_COLOURS = ("#52606d", "#3ea58f", "#c9a227", "#8e6bbf", "#c8553d", "#cbd2d9")  # more groups are drawn as one
_STYLE: Any = {
    "text.parse_math": False,  # a name with $ in it stays text
    "svg.fonttype": "none",
    "svg.hashsalt": "equicert",
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_HEADROOM = 1.08  # the axis over the highest bar
_LABELLED = 30  # resources; more get a numbered axis


def check_plot(path: str) -> str:
    """The picture's format, once it is known that such a picture can be drawn."""
    if (kind := os.path.splitext(path)[1].lower()) not in (".svg", ".png"):
        raise InputError(f"plot: {path} must end in .svg or .png")
    if find_spec("matplotlib") is None:
        raise InputError('--plot needs matplotlib: in a clone, run pip install ".[plot]"')
    return kind[1:]


def write_plot(path: str, game: Game, solution: Solution, *, steps: bool) -> None:
    """Draw the loads and costs, or with `steps` a traced run. Whatever goes wrong in matplotlib is an InputError."""
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except Exception as error:  # such as a build for another numpy
        raise InputError(f"plot: matplotlib does not load: {error}") from None

    draw = _draw_steps if steps and solution.steps else _draw_loads
    kind, data = check_plot(path), io.BytesIO()
    try:
        with matplotlib.rc_context(_STYLE):
            figure = Figure(figsize=(8, 3.4), layout="constrained")
            draw(figure, game, solution)
            figure.suptitle(_title(game, solution))
            figure.savefig(data, format=kind, dpi=130, metadata={"Date": None})
    except OverflowError:
        raise InputError("plot: the numbers are too large to draw; scale the game down") from None
    except Exception as error:  # such as an old version, a font, or a user's matplotlibrc
        version = getattr(matplotlib, "__version__", "of no known version")
        raise InputError(
            f"plot: matplotlib cannot draw it: {error} (it is {version}; 3.8 or newer is needed)"
        ) from None
    write_file(path, data.getvalue())


def _title(game: Game, solution: Solution) -> str:
    value = f"ε = {show(solution.epsilon)}" if solution.additive else f"α = {show(solution.alpha)}"
    subject = "The best profile" if solution.optimal else "The profile"
    return _shortened(f"{subject} for {game.players:,} players reaches {value}", 90)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _draw_loads(figure: "Figure", game: Game, solution: Solution) -> None:
    loads, top = solution.loads, max(solution.loads)
    share = float(game.budget / loads.count(top))
    congestion = [float(game.congestion(r, load)) for r, load in enumerate(loads)]
    left, right = figure.subplots(1, 2)
    if solution.group_loads and len(solution.group_loads) <= len(_GROUP_COLOURS):
        stacked = [0.0] * len(loads)
        for number, (row, colour) in enumerate(zip(solution.group_loads, _GROUP_COLOURS, strict=False), 1):
            _bars(left, stacked, [*map(float, row)], colour, f"group {number}")
            stacked = [below + load for below, load in zip(stacked, row, strict=True)]
        left.legend(ncols=3, frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))
    else:
        _bars(left, [0.0] * len(loads), [*map(float, loads)], _GREY, "")
    left.set_ylabel("players")
    left.yaxis.get_major_locator().set_params(integer=True)
    _bars(right, [0.0] * len(loads), congestion, _BLUE, "congestion")
    _bars(right, congestion, [share if load == top else 0.0 for load in loads], _ORANGE, "attack")
    right.set_ylabel("cost to each player")
    right.legend(ncols=2, frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))
    for axes in (left, right):
        axes.set_ylim(0, axes.dataLim.ymax * _HEADROOM)  # matplotlib leaves no margin above a stacked bar of height 0
        if game.resources <= _LABELLED:
            names = _names(game)
            angle, anchor = (45, "right") if sum(map(len, names)) > 30 else (0, "center")
            axes.set_xticks(range(1, len(names) + 1), names, rotation=angle, ha=anchor)
        else:
            axes.set_xlabel("resource")


def _bars(axes: "Axes", bottoms: Sequence[float], heights: Sequence[float], color: str, label: str) -> None:
    if len(heights) <= _LABELLED:
        axes.bar(range(1, len(heights) + 1), heights, bottom=bottoms, color=color, label=label)
    else:  # one outline draws quickly for any number of resources
        tops = [bottom + height for bottom, height in zip(bottoms, heights, strict=True)]
        axes.stairs(
            tops, [r + 0.5 for r in range(len(tops) + 1)], baseline=bottoms, fill=True, color=color, label=label
        )


def _draw_steps(figure: "Figure", game: Game, solution: Solution) -> None:
    """A column for each step. Dots mark arrivals, and arrows deviations."""
    steps, m = solution.steps or (), game.resources
    columns = list(loads_after([0] * m, steps))
    axes = figure.subplots()
    extent = (0.5, len(steps) + 0.5, m + 0.5, 0.5)
    top = max(map(max, columns))
    image = axes.imshow([*zip(*columns, strict=True)], cmap="Blues", vmin=0, vmax=top, aspect="auto", extent=extent)
    figure.colorbar(image, label="load after the step", ticks=range(0, top + 1, 1 + top // 8))
    arrivals = [(number, step.target + 1) for number, step in enumerate(steps, 1) if step.source is None]
    size = min(60, 2000 / len(steps))
    numbers, targets = zip(*arrivals, strict=True)
    axes.scatter(numbers, targets, s=size, color="white", edgecolors="black", label="arrival")
    for number, step in enumerate(steps, 1):
        if step.source is not None:
            arrow = {"arrowstyle": "-|>", "color": _ORANGE, "linewidth": 2.5}
            axes.annotate("", (number, step.target + 1), (number, step.source + 1), arrowprops=arrow)
    axes.plot([], [], color=_ORANGE, linewidth=2.5, label="deviation")
    axes.legend(ncols=2, frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))
    axes.set_xlabel("step of Algorithm 1")
    axes.locator_params(integer=True)
    if m <= _LABELLED:
        axes.set_yticks(range(1, m + 1), _names(game))


def _names(game: Game) -> list[str]:
    return [_shortened(game.name(r), 20) for r in range(game.resources)]
