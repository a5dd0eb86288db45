"""Usage: test_values.py PRINT_VALUES COMPILED

Coq proves, by interval arithmetic on the theories' own definitions, that the C's d_sim, L_s and
lattice errors are rounded the safe way and by little, that a search which seeks the guarantee meets
Theorem 1's inequalities, and that its arcs and angles are the model's."""
import subprocess
import sys

from run_coq import run_coq, skip_without_coq

PRELUDE = """
From Coq Require Import Reals Lra Lia.
From Interval Require Import Tactic.
From Bevel Require Import Needle Corridor.
Open Scope R_scope.

Definition just_below x y := 0 <= 1 - x / y <= 1e-9.
Definition agrees x y := Rabs (x - y) <= 1e-11.

Ltac radii :=
  unfold just_below, d_sim_paper, d_sim, rigid_growth, lipschitz;
  rewrite ?geometric_growth_closed, ?INR_IZR_INZ, ?Z2Nat.id by (lra || lia);
  interval with (i_prec 120).

Ltac errors :=
  unfold just_below, position_error, mean_position_error, error_per_step, heading_error,
    heading_gain;
  cbn [curvature length_step roll_step angle_weight radius]; interval with (i_prec 120).

Ltac arcs :=
  unfold agrees, askew, angle; rewrite ?(proj1 (proj2 (half_turn _)));
  unfold arc, bend; repeat (destruct Req_EM_T; [exfalso; lra|]);
  cbv [move spin flat position frame add rotate product inverse about_y about_z
       vx vy vz qw qx qy qz];
  interval.
"""


def exact(value):
    return ("(%d / %d)" % value.as_integer_ratio()).replace(" / 1)", ")")


def proved(claim, tactic):
    return f'Goal {claim}. first [{tactic} | fail 1 "false: {claim}"]. Qed.'


def unprovable(claim, tactic):
    return f"Goal {claim}. Fail {tactic}. Abort."


def radius_claims(step, length, alpha, delta, count, lipschitz, paper, linear):
    arguments = f"{exact(alpha)} {exact(step)} {exact(delta)} (Z.to_nat {int(count)})"
    return [f"just_below {exact(linear)} (d_sim {arguments})",
            f"just_below {exact(paper)} (d_sim_paper {arguments})",
            f"just_below (lipschitz {exact(alpha)} {exact(step)}) {exact(lipschitz)}"]


def error_claims(*values):
    k, step, roll, alpha, d_sim, count, slope, epsilon, delta, aside, askew, weight = map(
        exact, values)
    needle = (f"(Needle {k} {step} {roll} 0 (flat 0 0 0) (fun _ => True) (Vector 0 0 0) 0 "
              f"(fun _ _ => 0) {alpha} {d_sim})")
    position = f"position_error {needle} {count}"
    return [f"just_below ({position}) {aside}",
            f"just_below (heading_error {needle} {count}) {askew}",
            f"{position} + {step} <= {delta}",
            f"just_below ({weight} * (1 + {slope} * mean_{position})) (1 + {epsilon})"]


def count_claim(step, length, alpha, delta, count, *results):
    return f"({int(count)} - 1) * {exact(step)} < {exact(length)} <= {int(count)} * {exact(step)}"


def arc_claims(*values):
    middle, second = ("(arc %s)" % " ".join(map(exact, values[i:i + 3])) for i in (0, 3))
    end = f"(move {middle} {second})"
    return [f"agrees ({axis} (position {end})) {exact(value)}"
            for axis, value in zip(("vx", "vy", "vz"), values[6:9])] + [
        f"agrees (cos (askew {middle} {end} / 2)) (cos ({exact(values[9])} / 2))"]


def main(program, compiled):
    skip_without_coq()
    rows = {"radii": [], "errors": [], "arcs": []}
    for line in subprocess.check_output([program], text=True).splitlines():
        kind, *values = line.split()
        rows[kind].append([float.fromhex(value) for value in values])

    goals = []
    for row in rows["radii"]:
        goals.append(proved(count_claim(*row), "lra"))
        goals += [proved(claim, "radii") for claim in radius_claims(*row)]
    for row in rows["errors"]:
        goals += [proved(claim, "errors") for claim in error_claims(*row)]
    for row in rows["arcs"]:
        goals += [proved(claim, "arcs") for claim in arc_claims(*row)]
    print(len(goals), "values to bound")

    *given, lipschitz, paper, linear = rows["radii"][0]
    unsafe = radius_claims(*given, lipschitz * (1 - 1e-14), paper * (1 + 1e-9),
                           linear * (1 + 1e-14))
    goals += [unprovable(claim, "radii") for claim in unsafe]
    *given, weight = rows["errors"][1]
    goals.append(unprovable(error_claims(*given, weight * (1 + 1e-9))[3], "errors"))
    mirrored = arc_claims(-rows["arcs"][0][0], *rows["arcs"][0][1:])
    goals.append(unprovable(mirrored[1], "arcs"))
    run_coq(compiled, PRELUDE + "\n".join(goals))


if __name__ == "__main__":
    main(*sys.argv[1:])
