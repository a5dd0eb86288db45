"""Shows that the proofs can fail: each wrong edit, made to a copy, must turn its proof red."""

import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple, Sequence

from prove import ROOT, UNITS, find_provers, prove


class Edit(NamedTuple):
    fault: str
    unit: str
    right: str
    wrong: str
    focus: Sequence[str] = ()  # some of the full run's goals, to save time


EDITS = [
    Edit("rank forgets the roll's level", "primitive",
         "1U + primitive.length_level + primitive.roll_level", "1U + primitive.length_level",
         ["-wp-fct", "bv_rank"]),
    Edit("rolls are refined at every length level", "primitive",
         "(primitive.length_level == 0 || lattice->any_order) &&", "",
         ["-wp-fct", "bv_refines", "-wp-prop", "sound"]),
    Edit("a pushed key stops below the root", "heap", "while (hole > 1 &&", "while (hole > 3 &&",
         ["-wp-fct", "bv_heap_push", "-wp-prop", "order"]),
    Edit("the window is one rank too wide", "rank_window",
         "least_rank <= window->look_ahead;", "least_rank <= window->look_ahead + 1;",
         ["-wp-fct", "bv_rank_window_admits"]),
    Edit("a longer witness prunes", "dominance",
         "return rho < rule.d_sim && witness.steps <= node.steps &&", "return rho < rule.d_sim &&"),
    Edit("the last page is left out", "store_index", "> 0 ? 1U : 0U", "> 1 ? 1U : 0U"),
    Edit("a brick's rows overlap", "voxel_index",
         "+ j) * BV_BRICK_NODES + i", "+ j) * BV_BRICK + i", ["-wp-fct", "bv_node_slot"]),
    Edit("the certifier skips a brick's last voxel", "scan_index",
         "to : BV_BRICK - 1", "to : BV_BRICK - 2", ["-wp-prop", "misses_none"]),
    Edit("a join of rectangles loses a row", "rect",
         "bv_int_max(a.high[1], b.high[1])", "bv_int_min(a.high[1], b.high[1])",
         ["-wp-fct", "bv_rect_join"]),
    Edit("a precondition can never hold", "voxel_index",
         "requires 0 < voxels <= BV_MAX_AXIS", "requires BV_MAX_AXIS < voxels <= 0",
         ["-wp-fct", "bv_brick_count", "-wp-smoke-tests"]),
]


def apply(edit: Edit, root: Path) -> None:
    source = root / UNITS[edit.unit].path
    files = [path for path in {source, source.with_suffix(".h")} if edit.right in path.read_text()]
    if len(files) != 1 or files[0].read_text().count(edit.right) != 1:
        sys.exit(f"{edit.fault}: {edit.right!r} is not in {source.name} exactly once")
    files[0].write_text(files[0].read_text().replace(edit.right, edit.wrong))


def is_caught(edit: Edit) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        shutil.copytree(ROOT / "planner", root / "planner")
        apply(edit, root)
        outcome = prove(UNITS[edit.unit], root, edit.focus)
    # An edit that does not even parse shows nothing.
    caught = outcome.goals > 0 and not outcome.green
    print(f"{'caught' if caught else 'MISSED'}: {edit.fault} ({outcome.proved}/{outcome.goals})")
    if not caught:
        print(outcome.log)
    return caught


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        find_provers(Path(folder))
        return 0 if all([is_caught(edit) for edit in EDITS]) else 1


if __name__ == "__main__":
    sys.exit(main())
