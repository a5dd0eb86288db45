/* Gzip for the OCaml reader, one file at a time. A lung's volumes hold a gigabyte, and ISA-L
 * inflates that several times as fast as zlib. */
#include <caml/mlvalues.h>
#include <isa-l/igzip_lib.h>

value bevel_gunzip_begin(value unit);
value bevel_gunzip_fill(value packed, value buffer);

static struct inflate_state state;
static size_t consumed;

value bevel_gunzip_begin(value unit) {
    isal_inflate_init(&state);
    state.crc_flag = ISAL_GZIP;
    consumed = 0;
    return unit;
}

/* Returns how many bytes it wrote, which is fewer than fit only at the end of the file; or -1 if
 * the file is cut short or damaged. `packed` is under 4 GiB, and may have moved since the last
 * call.
 */
value bevel_gunzip_fill(value packed, value buffer) {
    const size_t size = caml_string_length(packed), room = caml_string_length(buffer);
    state.next_in = Bytes_val(packed) + consumed;
    state.avail_in = (uint32_t)(size - consumed);
    state.next_out = Bytes_val(buffer);
    state.avail_out = (uint32_t)room;
    while (state.avail_out > 0 && (state.block_state != ISAL_BLOCK_FINISH || state.avail_in > 0)) {
        if (state.block_state == ISAL_BLOCK_FINISH)
            isal_inflate_reset(&state);
        if (isal_inflate(&state) != ISAL_DECOMP_OK ||
            (state.avail_out > 0 && state.block_state != ISAL_BLOCK_FINISH))
            return Val_int(-1);
    }
    consumed = size - state.avail_in;
    return Val_long(room - state.avail_out);
}
