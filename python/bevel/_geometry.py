"""Poses and arcs."""
from __future__ import annotations

import math
from ctypes import c_double, c_size_t
from dataclasses import dataclass
from typing import Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs
from ._errors import ArgumentError
from ._library import call


def numbers(name: str, values: ArrayLike, count: int = 3) -> Any:
    array = np.asarray(values, dtype=float)
    if array.shape != (count,):
        raise ArgumentError(f"{name} needs {count} numbers, not an array of shape {array.shape}")
    return (c_double * count)(*array)


class Arc(NamedTuple):
    """Roll the tip about its own z, then advance, bending toward its own +x."""
    roll: float
    curvature: float
    length: float


def c_arcs(arcs: Sequence[Arc]) -> tuple[Any, c_size_t]:
    return (_structs.Arc * len(arcs))(*(_structs.Arc(*arc) for arc in arcs)), c_size_t(len(arcs))


def arcs_from(arcs: Any, count: int) -> tuple[Arc, ...]:
    return tuple(Arc(arc.roll, arc.curvature, arc.length) for arc in arcs[:count])


@dataclass(frozen=True)
class Pose:
    """The tip. Its +z axis is the insertion direction."""
    position: ArrayLike = (0.0, 0.0, 0.0)
    quaternion_wxyz: ArrayLike = (1.0, 0.0, 0.0, 0.0)

    @staticmethod
    def from_direction(position: ArrayLike, direction: ArrayLike) -> Pose:
        pose = _structs.Pose()
        call("pose_from_direction", numbers("position", position),
             numbers("direction", direction), pose)
        return pose_from(pose)

    @staticmethod
    def from_matrix(matrix: ArrayLike) -> Pose:
        """From a rigid 4 x 4 matrix, whose third column is the insertion direction."""
        m = np.asarray(matrix, dtype=float)
        if m.shape != (4, 4) or not np.allclose(m[3], (0, 0, 0, 1)):
            raise ArgumentError("a pose's matrix must be 4 x 4, and end in the row 0, 0, 0, 1")
        if not (np.allclose(m[:3, :3].T @ m[:3, :3], np.eye(3), atol=5e-3)
                and np.isfinite(m).all()):
            raise ArgumentError("a pose's first three columns must be unit vectors at right angles")
        # As in a pose file, the direction is kept as it is, and y follows from it and x.
        aimed = Pose.from_direction(m[:3, 3], m[:3, 2])
        across = m[:3, 0] @ aimed.matrix[:3, :2]
        return aimed.along([Arc(math.atan2(across[1], across[0]), 0, 0)])

    @property
    def matrix(self) -> NDArray[np.float64]:
        """The 4 x 4 matrix from the tip's frame to RAS."""
        pose = c_pose(self)
        norm = math.hypot(*pose.quaternion_wxyz)
        if not 0 < norm < math.inf:
            raise ArgumentError("quaternion_wxyz must be finite, and not zero")
        w, x, y, z = (part / norm for part in pose.quaternion_wxyz)
        cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        matrix = np.eye(4)
        matrix[:3, :3] += 2 * w * cross + 2 * cross @ cross
        matrix[:3, 3] = pose.position
        return matrix

    @property
    def direction(self) -> tuple[float, ...]:
        direction = _structs.Vector()
        call("pose_direction", c_pose(self), direction)
        return tuple(direction)

    def along(self, arcs: Sequence[Arc], depth: float = math.inf) -> Pose:
        """The pose `depth` along `arcs` from here; by default, at their end."""
        pose = _structs.Pose()
        call("pose_along", c_pose(self), *c_arcs(arcs), float(depth), pose)
        return pose_from(pose)

    def cone(self, half_angle: float, count: int) -> list[Pose]:
        """Starts at this position, spread over the directions within `half_angle` of this one."""
        poses = (_structs.Pose * count)()
        call("cone_starts", c_pose(self), float(half_angle), c_size_t(count), poses)
        return [pose_from(pose) for pose in poses]


def c_pose(pose: Pose) -> _structs.Pose:
    if not isinstance(pose, Pose):
        raise ArgumentError(f"a Pose was wanted, not {pose!r}")
    return _structs.Pose(numbers("position", pose.position),
                         numbers("quaternion_wxyz", pose.quaternion_wxyz, 4))


def pose_from(pose: _structs.Pose) -> Pose:
    return Pose(tuple(pose.position), tuple(pose.quaternion_wxyz))
