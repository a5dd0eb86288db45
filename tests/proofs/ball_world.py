"""The problem of record_trace.c."""
import math

from lattice_world import LatticeWorld, dot, mix


class BallWorld(LatticeWorld):
    start = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)
    ball, keep = (0.5, 0.3, 17), 1.1
    goal, tolerance = (1, 0.5, 32), 1.5

    def clearance(self, path):
        """Of the last arc; negative if the path is too long. None can turn too far."""
        curved, steps, _ = path[0]
        if self.is_too_long(path):
            return -math.inf
        start = position, x, _, z = self.rolled(path)
        offset = mix(1, self.ball, -1, position)
        nearest = dot(offset, z)
        if curved:
            nearest = self.radius * math.atan2(nearest, self.radius - dot(offset, x))
        depth = min(max(nearest, 0), steps * self.step)
        return math.dist(self.advanced(start, curved, depth)[0], self.ball) - self.keep
