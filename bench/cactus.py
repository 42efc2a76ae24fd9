"""Draws cactus plots as SVG: for each tool, how many cases it solves within a given time."""

import math
from html import escape

PANEL_WIDTH, PANEL_HEIGHT, LEGEND_HEIGHT = 420, 270, 36
LEFT, RIGHT, TOP, BOTTOM = 58, 18, 30, 42
SHORTEST = 0.001
# Colours that stay apart for colour-blind readers, and dashes for print.
STROKES = [
    'stroke="#0072b2" stroke-width="2.5"',
    'stroke="#d55e00" stroke-width="1.6" stroke-dasharray="7 3"',
    'stroke="#009e73" stroke-width="1.6" stroke-dasharray="2 2"',
    'stroke="#cc79a7" stroke-width="1.6"',
]

# For each tool, the seconds of the cases that it solved.
Curves = dict[str, list[float]]


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(content)}</text>'


def line(points: list[tuple[float, float]], stroke: str = 'stroke="#ddd"') -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" {stroke}/>'


def panel(suite: str, cases: int, curves: Curves, limit: float, tools: list[str]) -> list[str]:
    right, bottom = PANEL_WIDTH - RIGHT, PANEL_HEIGHT - BOTTOM

    def x(solved: int) -> float:
        return LEFT + (right - LEFT) * solved / cases

    def y(seconds: float) -> float:
        share = math.log(max(seconds, SHORTEST) / SHORTEST) / math.log(limit / SHORTEST)
        return bottom - (bottom - TOP) * share

    middle = (LEFT + right) / 2
    parts = [f'<g font-weight="bold">{text(middle, TOP - 10, f"{suite}, {cases} cases")}</g>']
    parts.append(text(middle, bottom + 34, "cases solved"))
    for seconds in [*(tick for tick in (0.001, 0.01, 0.1, 1, 10) if tick < limit / 2), limit]:
        label = f"{seconds:g} s" if seconds >= 1 else f"{seconds * 1000:g} ms"
        parts.append(line([(LEFT, y(seconds)), (right, y(seconds))]))
        parts.append(text(LEFT - 6, y(seconds) + 4, label, "end"))
    spacing = 50 if cases > 120 else 20 if cases > 60 else 10
    for solved in [*range(0, cases - spacing // 2, spacing), cases]:
        parts.append(line([(x(solved), TOP), (x(solved), bottom)]))
        parts.append(text(x(solved), bottom + 16, str(solved)))
    for tool, times in curves.items():
        points = [(x(solved), y(seconds)) for solved, seconds in enumerate(sorted(times), 1)]
        parts.append(line(points, STROKES[tools.index(tool)]))
    return parts


def plot(suites: list[tuple[str, int, Curves]], limit: float, tools: list[str]) -> str:
    """Two panels to a row, under one legend."""
    width, height = 2 * PANEL_WIDTH, LEGEND_HEIGHT + PANEL_HEIGHT * math.ceil(len(suites) / 2)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="#222">',
        "<title>Time for a case against the number of cases solved within it</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    for index, tool in enumerate(tools):
        start = PANEL_WIDTH + 120 * (index - len(tools) / 2)
        parts.append(line([(start, 18), (start + 36, 18)], STROKES[index]))
        parts.append(text(start + 42, 22, tool, "start"))
    for index, (suite, cases, curves) in enumerate(suites):
        left, top = PANEL_WIDTH * (index % 2), LEGEND_HEIGHT + PANEL_HEIGHT * (index // 2)
        parts.append(f'<g transform="translate({left} {top})">')
        parts += [*panel(suite, cases, curves, limit, tools), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
