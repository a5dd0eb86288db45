#include "capi/scene/handles.h"
#include "scene/problem/survey.h"

#include <string.h>

static bool keep_labels(bvs_store *store, const bvs_volume_summary *file, bevel_part *part,
                        bvs_error *error) {
    bevel_label *labels = bvs_store_zeros(store, file->label_count, sizeof *labels, error);
    for (size_t i = 0; labels && i < file->label_count; i++) {
        const bvs_label *label = &file->labels[i];
        labels[i] = (bevel_label){bvs_store_text(store, label->name ? label->name : "", error),
                                  label->value, label->voxels};
        if (!labels[i].name) {
            return false;
        }
    }
    part->labels = labels;
    part->label_count = file->label_count;
    return labels != NULL;
}

static bool describe(bvs_store *store, const bvs_part *source, bevel_part *part, bvs_error *error) {
    static const char *const roles[] = {"obstacle", "inside", "cost"};
    bvs_survey survey;
    if (!bvs_survey_part(source, &survey, error)) {
        return false;
    }
    const bvs_volume_summary *file = &survey.file;
    *part = (bevel_part){.size = sizeof *part,
                         .role = roles[source->role],
                         .kind = bvs_part_kind_name(source->kind),
                         .name = source->name,
                         .path = source->source.path ? source->source.path : "",
                         .count = survey.count,
                         .margin = source->margin,
                         .entry_clearing = source->entry_clearing,
                         .weight = source->weight,
                         .format = file->format ? file->format : "",
                         .placed_by = file->placed_by ? file->placed_by : "",
                         .least = file->least,
                         .most = file->most};
    bv_vec_store(survey.low, part->low);
    bv_vec_store(survey.high, part->high);
    memcpy(part->shape, file->grid.shape, sizeof part->shape);
    memcpy(part->affine, file->grid.affine, sizeof part->affine);
    const bool kept = keep_labels(store, file, part, error);
    bvs_volume_summary_destroy(&survey.file);
    return kept;
}

size_t bevel_problem_part_count(const bevel_problem *problem) {
    return problem ? problem->file.part_count : 0;
}

bevel_error bevel_problem_part(bevel_problem *problem, size_t index, bevel_part *part,
                               bevel_message *why) {
    if (index >= bevel_problem_part_count(problem)) {
        return bvs_refuse_index(why, index, bevel_problem_part_count(problem));
    }
    bevel_part whole;
    bvs_error error;
    return describe(&problem->file.store, &problem->file.parts[index], &whole, &error)
               ? bv_write_sized("part", part, &whole, sizeof whole, why)
               : bvs_answer(false, &error, why);
}
