#include "cli/references.h"

#include "cli/file_choice.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void refuse(cli_draft *draft, const char *flag, const char *text, const char *cause) {
    if (draft->status == CLI_OK) {
        draft->status = cli_fail(CLI_BAD_INPUT, "%s: %s: %s", flag, text, cause);
    }
}

static bool find_folder(const char *path, char folder[PATH_MAX]) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return realpath(dirname(copy), folder) != NULL;
}

void cli_draft_begin(cli_draft *draft, const cli_arguments *arguments, const char *path) {
    static const char *const forms[] = {"sform", "qform", NULL};
    int form = 2;
    const int status = cli_choice(arguments, "--transform", forms, &form);
    *draft = (cli_draft){.arguments = arguments, .transform = forms[form], .status = status};
    if (!find_folder(path, draft->folder)) {
        refuse(draft, "--out", path, strerror(errno));
    }
}

void cli_draft_put(cli_draft *draft, json_t *container, const char *key, json_t *value) {
    const int failed =
        key ? json_object_set_new(container, key, value) : json_array_append_new(container, value);
    if (failed && draft->status == CLI_OK) {
        draft->status = cli_fail_memory();
    }
}

void cli_draft_number(cli_draft *draft, json_t *object, const char *key, const char *flag) {
    if (cli_has(draft->arguments, flag)) {
        cli_draft_put(draft, object, key, json_real(cli_number(draft->arguments, flag, 0)));
    }
}

static json_t *list_of(cli_draft *draft, const double *values, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        cli_draft_put(draft, list, NULL, json_real(values[i]));
    }
    return list;
}

void cli_draft_numbers(cli_draft *draft, json_t *object, const char *key, const char *flag,
                       size_t count) {
    const char *text = cli_text(draft->arguments, flag, NULL);
    double values[4];
    if (text && cli_parse_numbers(text, count, values)) {
        cli_draft_put(draft, object, key, list_of(draft, values, count));
    } else if (text) {
        refuse(draft, flag, text, count == 3 ? "must be X,Y,Z" : "must be W,X,Y,Z");
    }
}

static void put_text(cli_draft *draft, json_t *container, const char *key, const char *text,
                     size_t length) {
    errno = 0;
    json_t *value = json_stringn(text, length);
    if (!value && errno != ENOMEM) {
        refuse(draft, "a problem file is UTF-8", text, "this is not");
    }
    cli_draft_put(draft, container, key, value);
}

void cli_draft_text(cli_draft *draft, json_t *object, const char *key, const char *text) {
    put_text(draft, object, key, text, strlen(text));
}

static bool ends_with_any(const char *path, const char *const *endings) {
    const size_t length = strlen(path);
    for (; *endings; endings++) {
        const size_t size = strlen(*endings);
        if (length >= size && strcasecmp(path + length - size, *endings) == 0) {
            return true;
        }
    }
    return false;
}

/* The way from the problem file's folder, so that the files can be moved together. The file's own
 * name is kept even if it is a link, as its ending tells its format. */
static void put_path(cli_draft *draft, json_t *object, const char *key, const char *path) {
    char folder[PATH_MAX], from[PATH_MAX + 1], to[2 * PATH_MAX], way[4 * PATH_MAX];
    if (!find_folder(path, folder)) {
        refuse(draft, key, path, strerror(errno));
        return;
    }
    const char *slash = strrchr(path, '/');
    snprintf(from, sizeof from, "%s%s", draft->folder, draft->folder[1] ? "/" : "");
    snprintf(to, sizeof to, "%s%s%s", folder, folder[1] ? "/" : "", slash ? slash + 1 : path);
    size_t shared = 0, used = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++) {
        shared = from[i] == '/' ? i + 1 : shared;
    }
    /* Files that share only the root don't move together. */
    shared = shared > 1 ? shared : 0;
    for (const char *at = from + shared; shared && *at; at++) {
        used += *at == '/' ? (size_t)snprintf(way + used, sizeof way - used, "../") : 0;
    }
    snprintf(way + used, sizeof way - used, "%s", to + shared);
    cli_draft_text(draft, object, key, way);
}

static void put_choices(cli_draft *draft, json_t *mask, const cli_file_choice *file) {
    cli_choice_kind kind = CLI_SEGMENTS;
    draft->status = draft->status == CLI_OK ? cli_choice_kind_of(file, &kind) : draft->status;
    const bool are_labels = kind == CLI_LABELS;
    json_t *list = json_array();
    for (const char *at = file->choice; at;) {
        const size_t length = strcspn(at, kind == CLI_ONE_SEGMENT ? "" : ",");
        char *end = NULL;
        const long long label = strtoll(at, &end, 10);
        if (are_labels && length > 0 && end == at + length) {
            cli_draft_put(draft, list, NULL, json_integer(label));
        } else {
            put_text(draft, list, NULL, at, length);
        }
        at = at[length] ? at + length + 1 : NULL;
    }
    cli_draft_put(draft, mask, are_labels ? "labels" : "segments", list);
}

static void put_volume(cli_draft *draft, json_t *object, const char *key,
                       const cli_file_choice *file) {
    put_path(draft, object, key, file->path);
    if (file->choice) {
        put_choices(draft, object, file);
    }
    bool takes = false;
    if (draft->transform && draft->status == CLI_OK) {
        draft->status = cli_takes_transform(file->path, draft->transform, &takes);
    }
    if (takes) {
        cli_draft_text(draft, object, "transform", draft->transform);
    }
}

json_t *cli_draft_obstacle(cli_draft *draft, const char *flag, const char *text) {
    static const char *const meshes[] = {".stl", ".obj", ".ply", ".vtk", ".vtp", NULL};
    json_t *object = json_object();
    cli_file_choice file;
    if (!cli_split_file_choice(text, &file)) {
        refuse(draft, flag, text, "no such file");
    } else if (!ends_with_any(file.path, meshes)) {
        put_volume(draft, object, "mask", &file);
    } else if (strcmp(flag, "--obstacle") != 0) {
        refuse(draft, flag, text, "must be a mask; only --obstacle takes a mesh");
    } else {
        put_path(draft, object, "mesh", file.path);
        if (file.choice) {
            cli_draft_text(draft, object, "space", file.choice);
        }
    }
    return object;
}

json_t *cli_draft_map(cli_draft *draft, const char *flag, const char *text) {
    json_t *object = json_pack("{ss}", "type", "map");
    cli_file_choice file;
    if (cli_split_file_choice(text, &file) && !file.choice) {
        put_volume(draft, object, "file", &file);
    } else {
        refuse(draft, flag, text, "no such file");
    }
    return object;
}

json_t *cli_draft_place(cli_draft *draft, const char *flag, const char *text) {
    static const char *const volumes[] = {".nii", ".gz",  ".hdr", ".img", ".nrrd", ".nhdr",
                                          ".mha", ".mhd", ".mgz", ".mgh", NULL};
    static const char *const markups[] = {".json", ".fcsv", NULL};
    json_t *object = json_object();
    double position[3];
    cli_file_choice file;
    if (cli_parse_numbers(text, 3, position)) {
        cli_draft_put(draft, object, "position", list_of(draft, position, 3));
    } else if (!cli_split_file_choice(text, &file)) {
        refuse(draft, flag, text, "neither X,Y,Z nor a file that exists");
    } else if (ends_with_any(file.path, volumes)) {
        json_t *mask = json_object();
        put_volume(draft, mask, "mask", &file);
        cli_draft_put(draft, object, "centroid", mask);
    } else {
        put_path(draft, object, "file", file.path);
        if (file.choice && strcmp(file.choice, "all") == 0) {
            cli_draft_put(draft, object, "all", json_true());
        } else if (file.choice && !ends_with_any(file.path, markups) &&
                   (strcmp(file.choice, "RAS") == 0 || strcmp(file.choice, "LPS") == 0)) {
            cli_draft_text(draft, object, "space", file.choice);
        } else if (file.choice) {
            cli_draft_text(draft, object, "label", file.choice);
        }
    }
    return object;
}
