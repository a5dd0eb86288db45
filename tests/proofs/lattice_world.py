"""A search's lattice, worked out with none of the planner's code.

A path is a tuple of primitives (curved, steps, roll), the last one first. A subclass gives
`start`, `goal`, `tolerance` and `clearance`."""
import functools
import math

# The planner stays a little inside each rule; this close to one, either answer goes.
SLACK = 1e-5


def mix(a, u, b, v):
    return tuple(a * x + b * y for x, y in zip(u, v))


def dot(u, v):
    return sum(x * y for x, y in zip(u, v))


def roll(frame, angle):
    position, x, y, z = frame
    c, s = math.cos(angle), math.sin(angle)
    return position, mix(c, x, s, y), mix(-s, x, c, y), z


class LatticeWorld:
    def __init__(self, problem):
        self.__dict__.update(problem)
        self.frame = functools.cache(self.frame)

    def rolled(self, path):
        return roll(self.frame(path[1:]), path[0][2] * math.pi / 2 / 2 ** self.roll_depth)

    def advanced(self, frame, curved, length):
        position, x, y, z = frame
        if not curved:
            return mix(1, position, length, z), x, y, z
        c, s = math.cos(length / self.radius), math.sin(length / self.radius)
        end = mix(1, position, self.radius, mix(1 - c, x, s, z))
        return end, mix(c, x, -s, z), y, mix(s, x, c, z)

    def frame(self, path):
        if not path:
            return self.start
        return self.advanced(self.rolled(path), path[0][0], path[0][1] * self.step)

    def is_too_long(self, path):
        return sum(primitive[1] for primitive in path) * self.step > self.max_length

    def is_free(self, path):
        return self.clearance(path) >= 0

    def is_blocked(self, path):
        return self.clearance(path) < SLACK

    def arrives(self, path):
        return math.dist(self.frame(path)[0], self.goal) <= self.tolerance - SLACK

    def are_near(self, first, second):
        (p, *axes), (q, *others) = self.frame(first), self.frame(second)
        cosine = (sum(map(dot, axes, others)) - 1) / 2
        angle = math.acos(min(max(cosine, -1), 1))
        return math.dist(p, q) + self.alpha * angle < self.d_sim + SLACK
