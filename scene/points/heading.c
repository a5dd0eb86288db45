#include "scene/points/heading.h"

#include <stdio.h>
#include <string.h>

static const char VOXEL_UNITS[] = "voxel voxels vox pixel pixels px ijk idx index";

/* Two of these in one line name the indices of an image. */
static const char INDEX_NAMES[] = "slice slices row rows col cols column frame plane axis";

/* Words that may stand among the columns' names. */
static const char ASIDES[] =
    "mm millimetres millimeters cm m um µm μm metres meters in inch "
    "inches voxel voxels vox pixel pixels px idx index unit units ras lps columns "
    "coordinates coordinate coord coords position pos world";

/* What the columns' names may say besides, with no doubt that they are millimetres. */
static const char PLACES[] =
    "xyz xzy yxz yzx zxy zyx tip target entry goal start end point pt centre center centroid "
    "lesion nodule tumour tumor fiducial landmark location loc patient physical scanner";

/* Anywhere in a title or a comment, these may say that the numbers are something else. */
static const char OTHER_FRAMES[] =
    "voxel voxels vox pixel pixels px ijk indices cm centimetres centimeters metres meters inch "
    "inches um µm μm microns tk tkr tkras tkreg";

typedef enum family { NO_FAMILY, CARTESIAN, ANATOMICAL, INDICES } family;

typedef struct axis_name {
    const char *words;
    family family;
    int axis, sign;
} axis_name;

static axis_name axis_named(const char *word) {
    static const axis_name names[] = {{"x", CARTESIAN, 0, 1},
                                      {"y", CARTESIAN, 1, 1},
                                      {"z", CARTESIAN, 2, 1},
                                      {"r right", ANATOMICAL, 0, 1},
                                      {"l left", ANATOMICAL, 0, -1},
                                      {"a anterior", ANATOMICAL, 1, 1},
                                      {"p posterior", ANATOMICAL, 1, -1},
                                      {"s superior", ANATOMICAL, 2, 1},
                                      {"i inferior", ANATOMICAL, 2, -1},
                                      {"j", INDICES, 1, 1},
                                      {"k", INDICES, 2, 1}};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (bvs_word_is_in(word, names[i].words)) {
            return names[i];
        }
    }
    return (axis_name){0};
}

/* The family of three words that name three different axes. */
static family read_axes(const char *const words[3], bvs_heading *columns) {
    axis_name names[3];
    unsigned axes = 0;
    int indices = 0;
    for (int c = 0; c < 3; c++) {
        names[c] = axis_named(words[c]);
        indices += bvs_word_is_in(words[c], "i j k");
        axes |= 1U << names[c].axis;
        columns->axes[c] = names[c].axis;
        columns->signs[names[c].axis] = names[c].sign;
    }
    const family first = names[0].family;
    return indices == 3                                                        ? INDICES
           : axes == 7 && first == names[1].family && first == names[2].family ? first
                                                                               : NO_FAMILY;
}

static family read_letters(const char word[3], bvs_heading *columns) {
    const char letters[3][2] = {{word[0]}, {word[1]}, {word[2]}};
    return read_axes((const char *const[]){letters[0], letters[1], letters[2]}, columns);
}

/* A line names the columns if it is three names of one pattern, such as "tip z, tip y, tip x". A
 * sentence that mentions the axes does not. */
static family read_columns(const bvs_words *words, bvs_heading *columns) {
    const char *kept[BVS_MOST_WORDS];
    size_t count = 0;
    for (size_t i = 0; i < words->count; i++) {
        if (!bvs_word_is_in(words->items[i], ASIDES)) {
            kept[count++] = words->items[i];
        }
    }
    if (count == 1 && strlen(kept[0]) == 3 && strspn(kept[0], "xyzijk") == 3) {
        return read_letters(kept[0], columns);
    }
    const size_t each = count % 3 == 0 ? count / 3 : 0;
    family found = NO_FAMILY;
    for (size_t place = 0; place < each; place++) {
        const char *const names[3] = {kept[place], kept[each + place], kept[2 * each + place]};
        if (strcmp(names[0], names[1]) == 0 && strcmp(names[0], names[2]) == 0) {
            continue;
        }
        if (found != NO_FAMILY) {
            return NO_FAMILY;
        }
        found = read_axes(names, columns);
        if (found == NO_FAMILY) {
            break;
        }
    }
    return found;
}

/* A title such as "tip x (mm)": the axis that it names, and its other words. */
typedef struct column_name {
    axis_name axis;
    char stem[2 * BVS_WORD_SIZE];
    int rank; /* of two sets of columns, the one with the higher rank gives the points */
} column_name;

static column_name name_column(const bvs_cell *title) {
    char text[BVS_CELL_TEXT_SIZE];
    const bvs_words words = bvs_words_of(bvs_cell_text(title, text, sizeof text));
    column_name name = {0};
    bool is_foreign = false;
    for (size_t i = words.count; i-- > 0;) {
        const char *word = words.items[i];
        const size_t used = strlen(name.stem);
        is_foreign |= bvs_word_is_in(word, VOXEL_UNITS);
        if (!name.axis.family && axis_named(word).family) {
            name.axis = axis_named(word);
        } else if (!bvs_word_is_in(word, "mm position pos coord coordinate world")) {
            snprintf(name.stem + used, sizeof name.stem - used, "%s", word);
        }
    }
    name.rank = is_foreign ? 0 : 1 + 2 * !name.stem[0] + (name.axis.family == ANATOMICAL);
    return name;
}

/* The titles of the same pattern as that at `first`, if they name each axis once. */
static bool find_fellows(const column_name *names, size_t count, size_t first, size_t columns[3]) {
    size_t found = 0;
    unsigned axes = 0;
    for (size_t i = 0; names[first].axis.family && i < count; i++) {
        if (names[i].axis.family == names[first].axis.family &&
            strcmp(names[i].stem, names[first].stem) == 0) {
            columns[found % 3] = i;
            found++;
            axes |= 1U << names[i].axis.axis;
        }
    }
    return found == 3 && axes == 7 && columns[0] == first;
}

bool bvs_heading_find_columns(const bvs_cells *titles, size_t columns[3], size_t *choices) {
    column_name names[BVS_MAX_CELLS];
    for (size_t i = 0; i < titles->count; i++) {
        names[i] = name_column(&titles->items[i]);
    }
    int best = -1;
    *choices = 0;
    for (size_t i = 0; i < titles->count; i++) {
        size_t fellows[3] = {0};
        if (names[i].rank >= best && find_fellows(names, titles->count, i, fellows)) {
            *choices = names[i].rank > best ? 1 : *choices + 1;
            best = names[i].rank;
            memcpy(columns, fellows, sizeof fellows);
        }
    }
    return *choices > 0;
}

static bool names_indices(const bvs_words *words) {
    size_t names = 0, letters = 0;
    for (size_t i = 0; i < words->count; i++) {
        names += bvs_word_is_in(words->items[i], INDEX_NAMES);
        letters += bvs_word_is_in(words->items[i], "i j k");
    }
    return (names >= 2 && 2 * names >= words->count) || (letters == 3 && words->count < 6);
}

/* A code such as LAS, which would be an ordinary word anywhere else. */
static bool is_other_space(const bvs_words *words, size_t index) {
    const char *word = words->items[index];
    if (strlen(word) != 3 || bvs_space_named(word) ||
        !(index > 0 ? bvs_word_is_in(words->items[index - 1], "space system orientation")
                    : words->count == 1)) {
        return false;
    }
    bvs_heading unused;
    const family found = read_letters(word, &unused);
    return found == ANATOMICAL || found == INDICES;
}

/* NULL if there is none. "in" is inches unless more follows, as in "R in mm". */
static const char *find_doubted_word(const bvs_words *words, bool names_columns) {
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        const bool is_known =
            strcmp(word, "in") == 0
                ? i + 1 < words->count && bvs_word_is_in(words->items[i + 1], ASIDES)
                : axis_named(word).family || bvs_word_is_in(word, ASIDES) ||
                      bvs_word_is_in(word, PLACES);
        if (names_columns ? !is_known : bvs_word_is_in(word, OTHER_FRAMES)) {
            return word;
        }
    }
    return NULL;
}

bool bvs_heading_read(void *heading, const char *line, bvs_error *error) {
    bvs_heading *self = heading, columns = *self;
    const bvs_words words = bvs_words_of(line);
    const family found = read_columns(&words, &columns);
    if (found == INDICES || names_indices(&words)) {
        return bvs_fail_input(error, "names voxel indices, but only millimetres are read");
    }
    for (size_t i = 0; i < words.count; i++) {
        self->spaces |= 1U << bvs_space_named(words.items[i]);
        if (is_other_space(&words, i)) {
            return bvs_fail_input(error, "names the axes \"%s\"; title each column, as in L,A,S",
                                  words.items[i]);
        }
    }
    if (found != NO_FAMILY) {
        columns.has_columns = true;
        columns.is_anatomical = found == ANATOMICAL;
        columns.spaces = self->spaces;
        if (self->has_columns && (memcmp(self->axes, columns.axes, sizeof self->axes) != 0 ||
                                  memcmp(self->signs, columns.signs, sizeof self->signs) != 0)) {
            return bvs_fail_input(error, "names the columns otherwise than an earlier line does");
        }
        *self = columns;
    }
    const char *doubted = find_doubted_word(&words, found != NO_FAMILY);
    if (doubted && !self->doubted_word[0]) {
        memcpy(self->doubted_word, doubted, BVS_WORD_SIZE);
    }
    return bvs_words_check_unit(&words, found != NO_FAMILY, VOXEL_UNITS, error);
}

static bool has_signs_of(const bvs_heading *heading, bvs_space space) {
    const int sign = space == BVS_SPACE_LPS ? -1 : 1;
    return heading->signs[0] == sign && heading->signs[1] == sign && heading->signs[2] == 1;
}

bool bvs_heading_settle(bvs_heading *heading, const char *path, bvs_space by_user,
                        bvs_error *error) {
    const bool ras = heading->spaces >> BVS_SPACE_RAS & 1,
               lps = heading->spaces >> BVS_SPACE_LPS & 1;
    if (ras && lps && !by_user && !heading->is_anatomical) {
        return bvs_fail_input(error, "%s: mentions both RAS and LPS; say which with \"space\"",
                              path);
    }
    const bvs_space by_file = ras == lps ? BVS_SPACE_UNSTATED : ras ? BVS_SPACE_RAS : BVS_SPACE_LPS;
    bvs_space space;
    if (!bvs_space_settle(path, by_file, by_user, BVS_SPACE_RAS, &space, error)) {
        return false;
    }
    heading->is_space_assumed = !by_file && !by_user && !heading->is_anatomical;
    if (heading->is_anatomical) {
        return !(by_file || by_user) || has_signs_of(heading, space) ||
               bvs_fail_input(error, "%s: is said to be %s, but its columns' names are not", path,
                              bvs_space_name(space));
    }
    for (int axis = 0; axis < 3; axis++) {
        heading->axes[axis] = heading->has_columns ? heading->axes[axis] : axis;
        heading->signs[axis] = axis < 2 && space == BVS_SPACE_LPS ? -1 : 1;
    }
    return true;
}

bvs_space bvs_heading_space(const bvs_heading *heading) {
    return heading->axes[0] != 0 || heading->axes[1] != 1 ? BVS_SPACE_UNSTATED
           : has_signs_of(heading, BVS_SPACE_RAS)         ? BVS_SPACE_RAS
           : has_signs_of(heading, BVS_SPACE_LPS)         ? BVS_SPACE_LPS
                                                          : BVS_SPACE_UNSTATED;
}

bv_vec bvs_heading_point(const bvs_heading *heading, const double values[3]) {
    double xyz[3] = {0};
    for (int c = 0; c < 3; c++) {
        const int axis = heading->axes[c];
        xyz[axis] = heading->signs[axis] < 0 ? 0 - values[c] : values[c];
    }
    return bv_vec_from(xyz);
}
