/* libbevel_scene: problem files in, results files out. docs/formats.md describes both.
 *
 * A call that reads a file fails with BEVEL_ERROR_INPUT or BEVEL_ERROR_LIMIT, and its message names
 * the file, the key and the cause. A file is written whole or not at all. Pointers that a handle
 * gives out last until it is destroyed. Calls that take a const handle are safe from any thread. */
#ifndef BEVEL_SCENE_H
#define BEVEL_SCENE_H

#include <bevel/search.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The index of a name that is not there. */
#define BEVEL_NO_INDEX ((size_t)-1)

/* ---- Problems ---- */

typedef struct bevel_problem bevel_problem;

/* Reads and checks a problem file, but none of the files that it names. */
BEVEL_API bevel_error bevel_problem_read(const char *path, bevel_problem **problem,
                                         bevel_message *why);

/* The same from `length` bytes of JSON, as if they were in the file `path`. */
BEVEL_API bevel_error bevel_problem_parse(const char *text, size_t length, const char *path,
                                          bevel_problem **problem, bevel_message *why);
BEVEL_API void bevel_problem_destroy(bevel_problem *problem);

BEVEL_API size_t bevel_problem_query_count(const bevel_problem *problem);
BEVEL_API const char *bevel_problem_query_name(const bevel_problem *problem, size_t index);
BEVEL_API size_t bevel_problem_find_query(const bevel_problem *problem, const char *name);

/* Fails with BEVEL_ERROR_ARGUMENT if `path` is a file that the problem was or will be read from. */
BEVEL_API bevel_error bevel_problem_check_output(const bevel_problem *problem, const char *path,
                                                 bevel_message *why);

/* Reads the files that the problem names, on `threads` threads (0 is every core), and prepares
 * its world. The calls below need it. After a failure it may be called again. */
BEVEL_API bevel_error bevel_problem_load(bevel_problem *problem, int threads, bevel_message *why);

/* The same, but first hands the unfinished world to `add`, for obstacles and costs of the caller's
 * own. An error from `add` ends the load and is returned. `add` may be NULL. */
typedef bevel_error (*bevel_add_fn)(void *user, bevel_world *world, bevel_message *why);
BEVEL_API bevel_error bevel_problem_load_with(bevel_problem *problem, int threads, bevel_add_fn add,
                                              void *user, bevel_message *why);

/* The finished world, or NULL before loading. Retain it to keep it past the problem. */
BEVEL_API bevel_world *bevel_problem_world(const bevel_problem *problem);

/* The wall time that reading and loading took. */
BEVEL_API double bevel_problem_load_seconds(const bevel_problem *problem);

/* `query` is an output: set its `size`. */
BEVEL_API bevel_error bevel_problem_query(const bevel_problem *problem, size_t index,
                                          bevel_query *query, bevel_message *why);

/* A value that a label map holds, or a segment of a segmentation. */
typedef struct bevel_label {
    const char *name; /* "" in a label map */
    int64_t value;
    uint64_t voxels;
} bevel_label;

/* What is understood of one obstacle, `inside` mask or cost term. An output: set `size`. */
typedef struct bevel_part {
    size_t size;
    const char *role; /* "obstacle", "inside" or "cost" */
    const char *kind; /* its key or type in the problem file, such as "mask", "sphere" or "map" */
    const char *name;
    const char *path;       /* "" if it has no file */
    double low[3], high[3]; /* the box around its content; low > high if it has none */
    uint64_t count;         /* a mask's set voxels, or a mesh's triangles */
    double weight;          /* a cost term's */

    /* Of a volume's whole file; otherwise "" or 0. */
    const char *format;    /* such as "NIfTI-1" */
    const char *placed_by; /* such as "sform" */
    size_t shape[3];
    double affine[3][4];
    double least, most;
    const bevel_label *labels;
    size_t label_count;

    double margin, entry_clearing; /* an obstacle's own, or the first `inside` mask's */
} bevel_part;

BEVEL_API size_t bevel_problem_part_count(const bevel_problem *problem);

/* Reads the part's file afresh, whether or not the problem is loaded. */
BEVEL_API bevel_error bevel_problem_part(bevel_problem *problem, size_t index, bevel_part *part,
                                         bevel_message *why);

/* Sentences about input that is legal but probably a slip, such as an empty mask. Loading finds
 * them, and docs/warnings.md lists them. Show them. */
BEVEL_API size_t bevel_problem_warning_count(const bevel_problem *problem);
BEVEL_API const char *bevel_problem_warning(const bevel_problem *problem, size_t index);

/* ---- Meshes in memory ---- */

typedef struct bevel_mesh_def {
    size_t size;
    const char *name; /* copied; may be NULL */
    int surface_only; /* avoid just the triangles; else the mesh must be closed, and is solid */
    const double *vertices; /* x, y, z each */
    size_t vertex_count;
    const uint32_t *triangles; /* three indices each, from 0 */
    size_t triangle_count;
    double margin; /* added to the query's; default 0 */
} bevel_mesh_def;

BEVEL_API void bevel_mesh_def_init(bevel_mesh_def *mesh, size_t size);

/* Adds a copy of the mesh as an obstacle, exactly as a problem file's `mesh` would be. */
BEVEL_API bevel_error bevel_world_add_mesh(bevel_world *world, const bevel_mesh_def *mesh,
                                           bevel_message *why);

/* ---- Results ---- */

typedef struct bevel_results bevel_results;

/* What a results file says of the run as a whole. Set `size`; a NULL or 0 is left out. */
typedef struct bevel_run_info {
    size_t size;
    const char *planner;
    const char *kernel;
    int threads;
    double load_seconds;
} bevel_run_info;

/* An empty set of results. `run` is copied, and may be NULL. */
BEVEL_API bevel_error bevel_results_create(const bevel_run_info *run, bevel_results **results,
                                           bevel_message *why);

/* Reads anyone's results file. An entry needs only `name`, `status` and, if solved, `arcs`. What it
 * leaves out reads as 0, but for a solved entry's `cost` and `length`, which read as NAN. So the
 * quaternion of a `start` that was left out is all zeros: take the query's, by `start_index`. */
BEVEL_API bevel_error bevel_results_read(const char *path, bevel_results **results,
                                         bevel_message *why);
BEVEL_API void bevel_results_destroy(bevel_results *results);

/* Appends a copy of `result`, which the caller may have filled in: start from all zeros and `size`.
 * Names are unique, and UTF-8. */
BEVEL_API bevel_error bevel_results_add(bevel_results *results, const char *name,
                                        const bevel_result *result, bevel_message *why);

/* Appends a search's result, with its alternatives and its ranked starts. */
BEVEL_API bevel_error bevel_results_add_search(bevel_results *results, const char *name,
                                               const bevel_search *search, bevel_message *why);

/* The problem's warnings, which stay with the plans that were made in spite of them. */
BEVEL_API bevel_error bevel_results_add_warning(bevel_results *results, const char *text,
                                                bevel_message *why);
BEVEL_API size_t bevel_results_warning_count(const bevel_results *results);
BEVEL_API const char *bevel_results_warning(const bevel_results *results, size_t index);

/* From now on, bevel_results_write gives each entry a `certificate`, with which bevel-verify can
 * prove a lower bound, or that no plan exists. */
BEVEL_API bevel_error bevel_results_enable_certificates(bevel_results *results, bevel_message *why);

BEVEL_API bevel_error bevel_results_write(const bevel_results *results, const char *path,
                                          bevel_message *why);

BEVEL_API bevel_error bevel_results_run_info(const bevel_results *results, bevel_run_info *run,
                                             bevel_message *why);
BEVEL_API size_t bevel_results_count(const bevel_results *results);
BEVEL_API const char *bevel_results_name(const bevel_results *results, size_t index);
BEVEL_API size_t bevel_results_find(const bevel_results *results, const char *name);

/* `result` is an output: set its `size`. */
BEVEL_API bevel_error bevel_results_get(const bevel_results *results, size_t index,
                                        bevel_result *result, bevel_message *why);

/* Entry `index`'s plans by different routes, cheapest first; the first is the entry's own. The
 * count is 0 if it lists none. */
BEVEL_API size_t bevel_results_alternative_count(const bevel_results *results, size_t index);
BEVEL_API bevel_error bevel_results_alternative(const bevel_results *results, size_t index,
                                                size_t rank, bevel_result *result,
                                                bevel_message *why);

/* What entry `index` says of each start, best first. The count is 0 for a query with one start. */
BEVEL_API size_t bevel_results_ranked_start_count(const bevel_results *results, size_t index);
BEVEL_API bevel_error bevel_results_ranked_start(const bevel_results *results, size_t index,
                                                 size_t rank, bevel_result *result,
                                                 bevel_message *why);

/* ---- Other files ---- */

/* Saves a synthetic lung in `folder`, with a problem.json on it. The folder is made if need be.
 * Unless `replace`, it fails with BEVEL_ERROR_INPUT, having written nothing, if a file exists. */
BEVEL_API bevel_error bevel_demo_write(const char *folder, int replace, bevel_message *why);

typedef enum bevel_import_choice {
    BEVEL_IMPORT_LENGTH_COST = 1,    /* even if the folder lists costs */
    BEVEL_IMPORT_CLEARANCE_COST = 2, /* likewise */
    BEVEL_IMPORT_GOAL_DIRECTION = 4, /* hold the goal to its pose's direction */
    BEVEL_IMPORT_GOAL_REGIONS = 8    /* add a query from the goal, in any direction, to these */
} bevel_import_choice;

/* Converts the `input` folder of the paper authors' planner into a problem.json and its volumes in
 * the folder `output`. `choices` is a sum of bevel_import_choice, and `replace` is as above. */
BEVEL_API bevel_error bevel_import(const char *input, const char *output, unsigned choices,
                                   int replace, bevel_message *why);

/* Replaces the file `path` with `length` bytes. If it fails, or the program is killed, an earlier
 * file stays as it was. A device or a pipe is simply written to. */
BEVEL_API bevel_error bevel_file_write(const char *path, const void *data, size_t length,
                                       bevel_message *why);

/* Whether bevel_file_write could now write to `path`. Changes nothing. */
BEVEL_API bevel_error bevel_file_check_writable(const char *path, bevel_message *why);

#ifdef __cplusplus
}
#endif
#endif
