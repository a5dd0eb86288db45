#include "scene/volume/selection.h"

#include "scene/text/name_list.h"

#include <stdlib.h>
#include <string.h>

static int compare_choices(const void *first, const void *second) {
    const bvs_choice *a = first, *b = second;
    if (a->layer != b->layer) {
        return a->layer < b->layer ? -1 : 1;
    }
    return (a->value > b->value) - (a->value < b->value);
}

static bvs_name_list segment_names(const bvs_voxel_file *file) {
    bvs_name_list names = {0};
    for (size_t i = 0; i < file->segment_count; i++) {
        bvs_name_list_add(&names, file->segments[i].name);
    }
    return names;
}

/* By `name`, or if that is NULL by `value`. Returns how many match, and gives the last. */
static size_t find_segments(const bvs_voxel_file *file, const char *name, int64_t value,
                            bvs_choice *choice) {
    size_t matches = 0;
    for (size_t i = 0; i < file->segment_count; i++) {
        const bvs_label *segment = &file->segments[i];
        if (name ? strcmp(segment->name, name) == 0 : segment->value == value) {
            *choice = (bvs_choice){segment->layer, (double)segment->value, true};
            matches++;
        }
    }
    return matches;
}

static bool choose_name(const bvs_voxel_file *file, const char *name, bvs_choice *choice,
                        bvs_error *error) {
    if (file->segment_count == 0) {
        return bvs_fail_input(error, "%s: has no named segments, so no \"%s\"; choose by label",
                              file->path, name);
    }
    const size_t matches = find_segments(file, name, 0, choice);
    if (matches > 1) {
        return bvs_fail_input(error, "%s: %zu segments are named \"%s\"; give each its own name",
                              file->path, matches, name);
    }
    if (matches == 0) {
        const bvs_name_list names = segment_names(file);
        return bvs_fail_input(error, "%s: has no segment \"%s\"; it has %s", file->path, name,
                              names.text);
    }
    return true;
}

static bool choose_label(const bvs_voxel_file *file, int64_t label, bvs_choice *choice,
                         bvs_error *error) {
    if (file->layers == 1) {
        *choice = (bvs_choice){0, (double)label, false};
        find_segments(file, NULL, label, choice);
        return true;
    }
    const size_t matches = find_segments(file, NULL, label, choice);
    if (matches != 1) {
        const bvs_name_list names = segment_names(file);
        return bvs_fail_input(error,
                              "%s: %zu segments in its %zu layers have the label %lld; choose by "
                              "name from %s",
                              file->path, matches, file->layers, (long long)label, names.text);
    }
    return true;
}

bool bvs_selection_create(const bvs_volume_source *source, const bvs_voxel_file *file,
                          bvs_selection *selection, bvs_error *error) {
    const size_t labels = source->label_count, count = labels + source->segment_count;
    *selection = (bvs_selection){0};
    if (count == 0) {
        return true;
    }
    if (count > BVS_MAX_SEGMENTS) {
        return bvs_fail_limit(error, "%s: %zu labels and segments are chosen; the limit is %d",
                              file->path, count, BVS_MAX_SEGMENTS);
    }
    bvs_choice *choices = selection->choices = calloc(count, sizeof *choices);
    if (!choices) {
        return bvs_fail_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(i < labels ? choose_label(file, source->labels[i], &choices[i], error)
                         : choose_name(file, source->segments[i - labels], &choices[i], error))) {
            return false;
        }
    }
    qsort(choices, count, sizeof *choices, compare_choices);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || compare_choices(&choices[i], &choices[selection->count - 1]) != 0) {
            choices[selection->count++] = choices[i];
        }
    }
    return true;
}

static bvs_choice *find_choice(const bvs_selection *selection, size_t layer, double value) {
    const bvs_choice key = {layer, round(value), false};
    return bsearch(&key, selection->choices, selection->count, sizeof key, compare_choices);
}

bool bvs_selection_has(const bvs_selection *selection, const bvs_label *segment) {
    return selection->count == 0 || find_choice(selection, segment->layer, (double)segment->value);
}

bool bvs_selection_takes(bvs_selection *selection, size_t layer, double value) {
    if (selection->count == 0) {
        return fabs(value) >= 0.5;
    }
    bvs_choice *choice = find_choice(selection, layer, value);
    if (choice) {
        choice->found = true;
    }
    return choice != NULL;
}

bool bvs_selection_check(const bvs_selection *selection, const char *path, bvs_error *error) {
    for (size_t i = 0; i < selection->count; i++) {
        if (!selection->choices[i].found) {
            return bvs_fail_input(error, "%s: no voxel has the label %.0f", path,
                                  selection->choices[i].value);
        }
    }
    return true;
}
