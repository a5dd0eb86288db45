#include "scene/problem/survey.h"

#include "scene/problem/contents.h"

bool bvs_survey_part(const bvs_part *part, bvs_survey *survey, bvs_error *error) {
    bvs_content content;
    if (!bvs_content_read(part, &content, error)) {
        return false;
    }
    *survey =
        (bvs_survey){.low = content.box.low, .high = content.box.high, .count = content.count};
    const bool is_volume = content.volume.data != NULL;
    bvs_content_destroy(&content);
    return !is_volume || bvs_volume_summarise(&part->source, &survey->file, error) ||
           bvs_fail_within(error, "%s", part->where);
}
