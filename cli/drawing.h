/* Random queries by the RCS* paper's protocol. */
#ifndef BEVEL_CLI_DRAWING_H
#define BEVEL_CLI_DRAWING_H

#include <bevel/search.h>

typedef struct cli_site {
    bevel_pose axis;
    double max_angle;
} cli_site;

/* The caller sets the first six fields, and zeros the rest. */
typedef struct cli_drawing {
    bevel_world *world;
    bevel_query model; /* gives the needle, the margin and the starts to draw from */
    double nearest, farthest, tolerance;
    uint64_t seed;

    cli_site *sites;
    size_t site_count;
    uint64_t candidates;
    size_t impossible, trivial;
} cli_drawing;

typedef struct cli_drawn {
    bevel_pose start;
    bevel_goal goal;
} cli_drawn;

/* Both return an exit status, having printed the message if it is not CLI_OK. */
int cli_drawing_begin(cli_drawing *drawing);
int cli_draw(cli_drawing *drawing, cli_drawn *drawn);

void cli_drawing_end(cli_drawing *drawing);

#endif
