/* The system's zlib with one fault put in, which the variable FAULT names. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define REAL(name) ((__typeof__(&name))dlsym(dlopen("libz.so.1", RTLD_NOW), #name))
#define PASS(name, parameters, arguments) \
  int name parameters { return REAL(name) arguments; }

static int has(const char *fault) { return strcmp(getenv("FAULT"), fault) == 0; }

/* The header that the latest decoder asked for. */
static gz_headerp header;

PASS(inflateInit2_, (z_streamp s, int bits, const char *v, int size), (s, bits, v, size))
PASS(inflateSetDictionary, (z_streamp s, const Bytef *d, uInt n), (s, d, n))
PASS(deflateSetDictionary, (z_streamp s, const Bytef *d, uInt n), (s, d, n))
PASS(deflateSetHeader, (z_streamp s, gz_headerp h), (s, h))
PASS(deflateEnd, (z_streamp s), (s))

int inflateEnd(z_streamp s) {
  header = NULL;
  return REAL(inflateEnd)(s);
}

int inflateGetHeader(z_streamp s, gz_headerp h) { return REAL(inflateGetHeader)(s, header = h); }

int inflateReset(z_streamp s) {
  header = NULL;
  return has("old window") ? REAL(inflateResetKeep)(s) : REAL(inflateReset)(s);
}

int inflate(z_streamp s, int flush) {
  uInt room = s->avail_out, given = s->avail_in;
  if (has("segfault") && given > 3 && s->next_in[3] == 0x20) *(volatile int *)0 = 0;
  int status = REAL(inflate)(s, flush);
  uInt written = room - s->avail_out;
  if (has("decoder room") && room == 258 && written == room && s->total_out > 5000) s->next_out[-1]++;
  if (has("past the room") && s->avail_out == 0) s->next_out[2] = 0;
  if (has("changed input") && given > s->avail_in) s->next_in[-1] ^= 1;
  if (has("counter") && written > 0) s->total_out++;
  if (has("decoder finish") && flush == Z_FINISH && status == Z_BUF_ERROR && written > 0) return Z_DATA_ERROR;
  if (has("finish is final") && flush == Z_FINISH && status == Z_BUF_ERROR && s->avail_out > 0) REAL(inflateReset)(s);
  if (has("reads ahead") && status == Z_STREAM_END && s->avail_in > 0) {
    s->next_in++, s->avail_in--, s->total_in++;
  }
  if (has("cut is invalid") && flush == Z_FINISH && status == Z_BUF_ERROR && s->avail_out > 0) return Z_DATA_ERROR;
  if (has("invalid is cut") && status == Z_DATA_ERROR) {
    s->total_in += s->avail_in, s->next_in += s->avail_in, s->avail_in = 0;
    return Z_BUF_ERROR;
  }
  if (has("long name") && header && header->done == 1 && header->name && header->name_max > 200) {
    header->name[200] = 0;
  }
  return status;
}

int deflateInit2_(z_streamp s, int level, int method, int bits, int memory, int strategy,
                  const char *version, int size) {
  if (has("small window") && strategy == Z_FILTERED && bits == -9) bits = -15;
  return REAL(deflateInit2_)(s, level, method, bits, memory, strategy, version, size);
}

int deflateReset(z_streamp s) {
  return has("encoder reset") ? REAL(deflateResetKeep)(s) : REAL(deflateReset)(s);
}

int deflateParams(z_streamp s, int level, int strategy) {
  int status = REAL(deflateParams)(s, level, strategy);
  if (has("change of level") && s->total_in > 0) REAL(deflatePrime)(s, 1, 1);
  return status;
}

uLong deflateBound(z_streamp s, uLong length) {
  return has("bound") ? length + 30 : REAL(deflateBound)(s, length);
}

int deflate(z_streamp s, int flush) {
  uInt room = s->avail_out;
  /* No fault, but a rule of zlib.h for the caller: after a full room, the flush mode stays. */
  static int unfinished = -1;
  if (has("strict") && s->total_out > 0 && unfinished >= 0 && flush != unfinished) abort();
  if (has("empty flush") && flush == Z_SYNC_FLUSH && s->avail_in == 0) flush = Z_NO_FLUSH;
  if (has("full flush") && flush == Z_FULL_FLUSH) flush = Z_SYNC_FLUSH;
  if (has("no progress") && flush == Z_FINISH && room < 4) return Z_BUF_ERROR;
  if (has("last data") && flush == Z_FINISH && s->total_in > 0 && s->avail_in > 32768) {
    s->next_in++, s->avail_in--, s->total_in++;
  }
  int status = REAL(deflate)(s, flush);
  unfinished = s->avail_out == 0 ? flush : -1;
  if (has("encoder room") && room == 2 && s->avail_out == 0 && s->total_out == 2000) s->next_out[-1]++;
  if (has("early end") && flush == Z_FINISH && s->avail_in == 0 && s->avail_out == 0) return Z_STREAM_END;
  return status;
}
