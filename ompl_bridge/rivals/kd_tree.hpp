// Exact neighbour search among points that arrive one at a time. OMPL's trees need a metric, and
// "the nearest node that can steer here" is none.
#ifndef BEVEL_RIVALS_KD_TREE_HPP
#define BEVEL_RIVALS_KD_TREE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace bevel::rivals {

template <std::size_t Dimensions, typename Item> class KdTree {
public:
    using Point = std::array<double, Dimensions>;

    void add(const Point &point, const Item &item) {
        std::size_t index = 0;
        for (;; index = cells_[index].children + (cells_[index].isAbove(point) ? 1 : 0)) {
            cells_[index].enclose(point);
            if (cells_[index].children == 0)
                break;
        }
        cells_[index].entries.push_back({point, item});
        if (cells_[index].entries.size() % leafSize == 0)
            split(index);
    }

    // The nearest item that `accepts(item, point)`, or null.
    template <typename Test> const Item *nearest(const Point &target, const Test &accepts) const {
        const Item *found = nullptr;
        double reach = INFINITY;
        visit(0, target, reach, [&](const Entry &entry, double squared) {
            if (accepts(entry.item, entry.point)) {
                found = &entry.item;
                reach = squared;
            }
        });
        return found;
    }

    // Calls `use(item, point)` for each item nearer than `radius`.
    template <typename Use> void within(const Point &target, double radius, const Use &use) const {
        visit(0, target, radius * radius,
              [&](const Entry &entry, double /*squared*/) { use(entry.item, entry.point); });
    }

private:
    static constexpr std::size_t leafSize = 32;

    struct Entry {
        Point point;
        Item item;
    };

    struct Cell {
        Cell() {
            low.fill(INFINITY);
            high.fill(-INFINITY);
        }

        bool isAbove(const Point &point) const { return point[axis] > divide; }

        void enclose(const Point &point) {
            for (std::size_t i = 0; i < Dimensions; i++) {
                low[i] = std::min(low[i], point[i]);
                high[i] = std::max(high[i], point[i]);
            }
        }

        double squaredGap(const Point &point) const {
            double sum = 0;
            for (std::size_t i = 0; i < Dimensions; i++) {
                const double gap = std::max({low[i] - point[i], point[i] - high[i], 0.0});
                sum += gap * gap;
            }
            return sum;
        }

        Point low, high;
        std::size_t children = 0, axis = 0; // two cells from `children` on; 0 for a leaf
        double divide = 0;
        std::vector<Entry> entries;
    };

    void split(std::size_t index) {
        Cell &cell = cells_[index];
        for (std::size_t i = 0; i < Dimensions; i++)
            if (cell.high[i] - cell.low[i] > cell.high[cell.axis] - cell.low[cell.axis])
                cell.axis = i;
        cell.divide = (cell.low[cell.axis] + cell.high[cell.axis]) / 2;
        if (!cell.isAbove(cell.high))
            return; // all in one place
        Cell halves[2];
        for (const Entry &entry : std::vector<Entry>(std::move(cell.entries))) {
            Cell &half = halves[cell.isAbove(entry.point) ? 1 : 0];
            half.enclose(entry.point);
            half.entries.push_back(entry);
        }
        cell.children = cells_.size();
        for (Cell &half : halves)
            cells_.push_back(std::move(half));
    }

    // `reach` is a squared distance, which `use` may shrink.
    template <typename Use>
    void visit(std::size_t index, const Point &target, const double &reach, const Use &use) const {
        const Cell &cell = cells_[index];
        if (!(cell.squaredGap(target) < reach))
            return;
        for (const Entry &entry : cell.entries) {
            double squared = 0;
            for (std::size_t i = 0; i < Dimensions; i++)
                squared += (entry.point[i] - target[i]) * (entry.point[i] - target[i]);
            if (squared < reach)
                use(entry, squared);
        }
        if (cell.children != 0) {
            const std::size_t nearer = cell.isAbove(target) ? 1 : 0;
            visit(cell.children + nearer, target, reach, use);
            visit(cell.children + 1 - nearer, target, reach, use);
        }
    }

    std::vector<Cell> cells_{1};
};

} // namespace bevel::rivals

#endif
