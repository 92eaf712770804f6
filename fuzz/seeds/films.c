/* An MP4 file's boxes down to SA3D, the starts of Dolby's frames, and layouts as ffmpeg names them.
 */
#include "seeds.h"

static blob box(const char *type, blob content) {
    return JOIN(big(content.size + 8, 4), blob_text(type), content);
}

void seed_films(void) {
    blob fields = JOIN(big(0, 2), big(1, 4), big(0, 2), big(4, 4), big(0, 4), big(2, 4), big(3, 4),
                       big(1, 4));
    blob media =
        box("mdia", box("minf", box("stbl", box("stsd", box("mp4a", box("SA3D", fields))))));
    blob header = box("tkhd", JOIN(blob_of(NULL, 12), big(1, 4)));
    seed("film",
         JOIN(box("ftyp", blob_text("isom")), box("moov", box("trak", JOIN(header, media)))));

    seed("film", JOIN(big(0x0B77000F3F87FFFF, 8), blob_of(NULL, 40)));
    seed("film", JOIN(big(0xF8726FBA, 8), blob_of(NULL, 12), big(0x43FC, 2)));
    seed("film", blob_text("4 channels (FL+FR+TC+SDL)"));
    seed("film", blob_text("ambisonic 1+stereo"));
}
