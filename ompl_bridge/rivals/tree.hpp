// A tree of arcs from the start, which tries the goal connection from each node.
#ifndef BEVEL_RIVALS_TREE_HPP
#define BEVEL_RIVALS_TREE_HPP

#include "ompl_bridge/rivals/course.hpp"

#include <deque>

namespace bevel::rivals {

class Tree {
public:
    explicit Tree(Course &course) : course_(course) { add(0, {}, course.root()); }

    size_t size() const { return entries_.size(); }
    const Node &operator[](size_t index) const { return entries_[index].node; }

    size_t add(size_t parent, const bevel_arc &arc, const Node &node) {
        entries_.push_back({node, arc, parent});
        if (auto plan = course_.connect(node.pose, node.depth, course_.best() - node.cost)) {
            for (size_t index = size() - 1; index != 0; index = entries_[index].parent)
                plan->arcs.insert(plan->arcs.begin(), entries_[index].arc);
            course_.offer(plan->arcs, node.cost + plan->cost);
        }
        return size() - 1;
    }

private:
    struct Entry {
        Node node;
        bevel_arc arc;
        size_t parent;
    };

    Course &course_;
    std::deque<Entry> entries_;
};

} // namespace bevel::rivals

#endif
