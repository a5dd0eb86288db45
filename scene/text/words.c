#include "scene/text/words.h"

#include "scene/letters.h"
#include "scene/space.h"

static bool is_small(char c) {
    return c >= 'a' && c <= 'z';
}

bvs_words bvs_words_of(const char *line) {
    bvs_words words = {.count = 0};
    size_t length = 0;
    for (const char *c = line; *c; c++) {
        if (!bvs_is_letter(*c) || (length > 0 && is_small(c[-1]) && bvs_lower(*c) != *c)) {
            length = 0;
        }
        if (!bvs_is_letter(*c)) {
            continue;
        }
        if (length == 0 && words.count == BVS_MOST_WORDS) {
            break;
        }
        words.count += length == 0;
        if (length + 1 < BVS_WORD_SIZE) {
            words.items[words.count - 1][length++] = (char)bvs_lower(*c);
        }
    }
    return words;
}

bool bvs_word_is_in(const char *word, const char *list) {
    while (*list) {
        const size_t length = strcspn(list, " ");
        if (strlen(word) == length && strncmp(word, list, length) == 0) {
            return true;
        }
        list += length + (list[length] == ' ');
    }
    return false;
}

bool bvs_words_check_unit(const bvs_words *words, bool names_columns, const char *others,
                          bvs_error *error) {
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        const bool is_foreign = bvs_word_is_in(word, others) ||
                                bvs_word_is_in(word, "m metre metres meter meters inch inches") ||
                                (!bvs_starts_with(word, "met") && bvs_unit_length(word) != 0 &&
                                 bvs_unit_length(word) != 1);
        if (is_foreign &&
            (names_columns || (i > 0 && bvs_word_is_in(words->items[i - 1], "in unit units")))) {
            return bvs_fail_input(error, "gives the unit \"%s\", but only millimetres are read",
                                  word);
        }
    }
    return true;
}
