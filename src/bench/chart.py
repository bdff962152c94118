"""Draws the speed-ups as bars on a logarithmic axis, in SVG."""
from math import log10

LEFT, DECADE, ROW, TOP = 150, 230, 24, 34
LOWEST, TICKS = 0.2, (0.2, 0.5, 1, 2, 5, 10, 20)


def position(ratio: float) -> float:
    return LEFT + DECADE * log10(max(ratio, LOWEST) / LOWEST)


def text(x: float, y: float, anchor: str, content: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{content}</text>'


def draw(ratios: dict[str, float]) -> str:
    bottom = TOP + ROW * len(ratios)
    width = position(TICKS[-1]) + 50
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{bottom + 28}"'
        ' font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(width / 2, 20, "middle", "Speed-up over the fastest peer, timed from Octave"),
    ]
    for tick in TICKS:
        x, colour = position(tick), "black" if tick == 1 else "#dddddd"
        parts.append(f'<path d="M{x:.0f} {TOP}V{bottom}" stroke="{colour}"/>')
        parts.append(text(x, bottom + 17, "middle", f"{tick:g}"))
    for row, (name, ratio) in enumerate(sorted(ratios.items(), key=lambda item: -item[1])):
        y = TOP + ROW * row
        start, end = sorted((position(1), position(ratio)))
        colour = "#2b6cb0" if ratio >= 1 else "#c05621"
        parts.append(f'<rect x="{start:.0f}" y="{y + 4}" width="{end - start:.0f}" height="16" fill="{colour}"/>')
        parts.append(text(LEFT - 8, y + 17, "end", name))
        parts.append(text(end + 5, y + 17, "start", f"{ratio:.1f}"))
    return "\n".join([*parts, "</svg>\n"])
