/* Conventions, errors and geometry that every other header uses.
 *
 * Units are millimetres, radians and seconds, in RAS world coordinates.
 *
 * A struct that begins with `size` may grow in a later release. Fill it with its `_init`
 * function, passing `sizeof` the struct, or for an output set `size` alone. The library reads
 * and writes no more than `size` bytes and takes defaults for the rest. It refuses a later
 * release's struct that sets a field which it lacks. Structs without `size` are plain values whose
 * layout never changes. An enumeration may gain values.
 *
 * A function that can fail returns a bevel_error and, if `why` is not NULL, explains it there.
 * The library never prints, exits or aborts, and keeps no global state. */
#ifndef BEVEL_CORE_H
#define BEVEL_CORE_H

#include <stddef.h>
#include <stdint.h>

#define BEVEL_VERSION_MAJOR 1
#define BEVEL_VERSION_MINOR 1
#define BEVEL_VERSION_PATCH 0

#if defined(__GNUC__)
#define BEVEL_API __attribute__((visibility("default")))
#else
#define BEVEL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Whether a call worked. What a search found is a bevel_status. */
typedef enum bevel_error {
    BEVEL_OK = 0,
    BEVEL_ERROR_ARGUMENT = 1,  /* a null, non-finite or out-of-range argument */
    BEVEL_ERROR_STATE = 2,     /* a call in the wrong order */
    BEVEL_ERROR_MEMORY = 3,    /* the machine refused an allocation */
    BEVEL_ERROR_THREAD = 4,    /* the machine refused a thread */
    BEVEL_ERROR_CALLBACK = 5,  /* a callback failed or returned an impossible value */
    BEVEL_ERROR_INVARIANT = 6, /* a checked invariant does not hold: a bug in Bevel */
    BEVEL_ERROR_LIMIT = 7,     /* an input is past a documented limit */
    BEVEL_ERROR_INPUT = 8,     /* a file is missing or malformed */
    BEVEL_ERROR_OUTPUT = 9     /* a file could not be written */
} bevel_error;

/* One NUL-terminated sentence about a failed call. */
typedef struct bevel_message {
    char text[1024];
} bevel_message;

/* The tip. Its +z axis is the insertion direction. The quaternion need not be normalised. */
typedef struct bevel_pose {
    double position[3];
    double quaternion_wxyz[4];
} bevel_pose;

/* Rotate the tip by `roll` about its own z, then advance `length`, bending toward its own +x. */
typedef struct bevel_arc {
    double roll;
    double curvature;
    double length;
} bevel_arc;

/* The linked library's version, as "major.minor.patch". */
BEVEL_API const char *bevel_version(void);

/* The same as major * 10000 + minor * 100 + patch. */
BEVEL_API int bevel_version_number(void);

/* A short static name, such as "argument"; never NULL. */
BEVEL_API const char *bevel_error_name(bevel_error error);

/* A pose at `position` whose +z is `direction`, by the least rotation from the world's axes. */
BEVEL_API bevel_error bevel_pose_from_direction(const double position[3], const double direction[3],
                                                bevel_pose *pose, bevel_message *why);

/* The unit insertion direction of a pose. */
BEVEL_API bevel_error bevel_pose_direction(const bevel_pose *pose, double direction[3],
                                           bevel_message *why);

/* The pose `depth` along `arcs` from `start`. A depth past their end, INFINITY included, gives
 * the end. An arc's roll is applied once the depth passes that arc's start. */
BEVEL_API bevel_error bevel_pose_along(const bevel_pose *start, const bevel_arc *arcs, size_t count,
                                       double depth, bevel_pose *pose, bevel_message *why);

#ifdef __cplusplus
}
#endif
#endif
