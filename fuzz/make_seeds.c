/* make_seeds FOLDER: writes a first corpus for each fuzz target. */
#include <sys/stat.h>
#include <zlib.h>

#include "io/dbmd.h"
#include "support/files.h"

static const char *root;

static void seed(const char *target, blob content) {
    static int count;
    mkdir(formatted("%s/%s", root, target), 0777);
    save(formatted("%s/%s/seed-%d", root, target, count++), content);
}

static const char *rich_document(void) {
    const char *extras = "<gain "
                         "gainUnit=\"dB\">-3</gain><width>20</width><height>5</height><depth>0.1</"
                         "depth><diffuse>0.5</diffuse><cartesian>1</cartesian>"
                         "<channelLock maxDistance=\"1\">1</channelLock><objectDivergence "
                         "azimuthRange=\"30\" positionRange=\"0.2\">0.5</objectDivergence>"
                         "<zoneExclusion><zone minX=\"-1\" maxX=\"0\"/><zone minAzimuth=\"90\" "
                         "maxAzimuth=\"-90\"/></zoneExclusion><headLocked>1</headLocked>"
                         "<headphoneVirtualise bypass=\"1\"/><jumpPosition "
                         "interpolationLength=\"00:00:00.10S48000\">1</jumpPosition>";
    const char *blocks =
        formatted("%s%s%s", adm_block_at(0, 0.01, adm_polar(30, 0)),
                  adm_block_at(0.01, 0.0002, formatted("%s%s", adm_cube(1, 0, 1), extras)),
                  adm_block_at(0.0102, 0.03, adm_polar(-100, 40)));
    return adm_xml(formatted(
        "<audioProgramme "
        "audioProgrammeID=\"APR_1\"><audioContentIDRef>ACO_1</"
        "audioContentIDRef><alternativeValueSetIDRef>AVS_1</alternativeValueSetIDRef></"
        "audioProgramme>"
        "<audioContent "
        "audioContentID=\"ACO_1\"><audioObjectIDRef>AO_1001</"
        "audioObjectIDRef><audioObjectIDRef>AO_3</audioObjectIDRef></audioContent>%s%s"
        "<audioObject "
        "audioObjectID=\"AO_3\"><audioObjectIDRef>AO_1002</"
        "audioObjectIDRef><audioPackFormatIDRef>AP_00021001</audioPackFormatIDRef>"
        "<audioTrackUIDRef>ATU_3</audioTrackUIDRef><audioTrackUIDRef>ATU_4</"
        "audioTrackUIDRef><audioTrackUIDRef>ATU_5</audioTrackUIDRef></audioObject>"
        "<audioPackFormat "
        "audioPackFormatID=\"AP_00021001\"><audioChannelFormatIDRef>AC_00021002</"
        "audioChannelFormatIDRef><decodePackFormatIDRef>AP_2</decodePackFormatIDRef></"
        "audioPackFormat>"
        "<audioChannelFormat audioChannelFormatID=\"AC_00021001\"/><audioChannelFormat "
        "audioChannelFormatID=\"AC_00021002\"><audioBlockFormat>"
        "<outputChannelFormatIDRef>AC_00010002</outputChannelFormatIDRef><coefficient gain=\"0.5\" "
        "phase=\"180\">AC_00021001</coefficient></audioBlockFormat></audioChannelFormat>"
        "<audioChannelFormat audioChannelFormatID=\"AC_00011001\"><frequency "
        "typeDefinition=\"lowPass\">300</frequency><audioBlockFormat><speakerLabel>M+030</"
        "speakerLabel></audioBlockFormat></audioChannelFormat>"
        "<audioChannelFormat "
        "audioChannelFormatID=\"AC_00041001\"><audioBlockFormat><order>1</order><degree>-1</"
        "degree><normalization>N3D</normalization></audioBlockFormat></audioChannelFormat>"
        "<audioStreamFormat audioStreamFormatID=\"AS_1\" "
        "formatDefinition=\"PCM\"><audioChannelFormatIDRef>AC_00031002</audioChannelFormatIDRef></"
        "audioStreamFormat>"
        "<audioTrackFormat "
        "audioTrackFormatID=\"AT_00031002_01\"><audioStreamFormatIDRef>AS_1</"
        "audioStreamFormatIDRef></audioTrackFormat>"
        "<audioTrackUID "
        "UID=\"ATU_2\"><audioTrackFormatIDRef>AT_00031002_01</audioTrackFormatIDRef></"
        "audioTrackUID>",
        adm_object(1, "start=\"0.001\" duration=\"1\"",
                   "<mute>0</mute><positionOffset "
                   "coordinate=\"X\">0.1</positionOffset><alternativeValueSet "
                   "alternativeValueSetID=\"AVS_1\"><gain>2</gain></alternativeValueSet>",
                   blocks),
        adm_object(2, "", "<audioComplementaryObjectIDRef>AO_9</audioComplementaryObjectIDRef>",
                   adm_block_at(0, 1, adm_cube(0, 0, 0)))));
}

static void seed_containers(blob xml) {
    text modes = {0};
    uLongf packed_bytes = 4096;
    blob packed = blob_of(NULL, packed_bytes),
         chna = chna_chunk(
             "1 ATU_00000001 AC_00031001_00 -;2 ATU_00000002 AT_00040002_01 AP_00040001");
    blob data = riff_chunk("data", pcm(noise(66, 0.5), 66, 24, 1)),
         format = format_chunk(2, RATE, 24, 1);
    compress((Bytef *)packed.data, &packed_bytes, (const Bytef *)xml.data, xml.size);
    dbmd_write(&modes, (pinna_binaural_mode[6]){PINNA_MODE_FAR}, 6);
    seed("chunks", (blob){modes.data, modes.length});
    seed("chunks", (blob){chna.data + 8, chna.size - 8});
    seed("chunks", JOIN(blob_text("fLaC\x84"), little(0x400000, 3), little(0, 4), little(1, 4),
                        little(38, 4), blob_text("WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x3F")));
    seed("chunks",
         JOIN(little(0, 8), little(0x06000000, 4), little(0x01000000, 4), blob_of(NULL, 116)));
    seed("wave", riff_file(JOIN(format, data, riff_chunk("axml", xml), chna,
                                riff_chunk("dbmd", (blob){modes.data, modes.length}))));
    seed("wave", riff_file(JOIN(format, chna,
                                riff_chunk("bxml", JOIN(little(1, 2), {packed.data, packed_bytes})),
                                data)));
    seed("wave", riff_file(JOIN(extensible_chunk(4, 0x33, true),
                                riff_chunk("data", pcm(noise(80, 0.5), 80, 32, 3)))));
    seed("wave", JOIN(blob_text("RF64\xFF\xFF\xFF\xFFWAVE"),
                      riff_chunk("ds64", JOIN(little(400, 8), little(198, 8), blob_of(NULL, 24))),
                      format, blob_patched(data, 4, little(UINT32_MAX, 4)), chna));
    text_free(&modes);
}

static void seed_listener(void) {
    static const char *const texts[] = {
        "Preamp: -4,5 dB\nChannel: L\nFilter 1: ON LS 6dB Fc 1.250 Hz Gain 3 dB\nFilter: ON PK Fc "
        "9 kHz Gain -1 dB BW Oct 1\n",
        "GraphicEQ: 20 -1; 300 2.5\n", "frequency,raw,equalization\n20,1,2\n900,3,4\n",
        "file,Head width (mm),x1\na.sofa,150,2\nb.sofa,,3\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        seed("listener", blob_text(texts[i]));
    for (size_t channels = 2; channels <= 7; channels += 5)
        seed("listener", riff_file(JOIN(format_chunk(channels, 16000, 16, 1),
                                        riff_chunk("data", pcm(noise(70, 0.5), 70, 16, 1)))));
    seed("listener", JOIN(blob_text("pinna-hrtf-model "
                                    "1\n{\"people\":[\"a\",\"b\",\"c\"],\"measures\":[\"x\"],"
                                    "\"directions\":2,\"licence\":\"\"}\n"),
                          pcm(noise(5782, 1), 5782, 32, 3)));
}

static void seed_packets(void) {
    static const char *const heads[][2] = {
        {"/ypr", ",fff"},           {"/SceneRotator/quaternions", ",ffff"},
        {"/adm/obj/2/aed", ",fif"}, {"/adm/obj/[1-3]/{x,y}", ",d"},
        {"/adm/obj/*/name", ",s"},  {"/adm/obj/1?/gain", ","},
        {"/adm/lis/xyz", ",fff"},   {"/pinna/blend", ",T"}};
    for (size_t i = 0; i < COUNT_OF(heads); i++) {
        blob packet = blob_of(NULL, 0);
        for (size_t k = 0; k < 2; k++)
            packet =
                JOIN(packet, blob_text(heads[i][k]), blob_of(NULL, 4 - strlen(heads[i][k]) % 4));
        for (const char *type = heads[i][1] + 1; *type && *type != 'T'; type++)
            packet = JOIN(packet, little(0x3F, *type == 'd' ? 8 : 4));
        seed("osc", packet);
        seed("osc", JOIN(blob_text("#bundle"), blob_of(NULL, 12), little(packet.size, 1), packet));
    }
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    root = argv[1];
    mkdir(root, 0777);
    blob small = blob_text(adm_xml(adm_object(1, "", "", adm_block_at(0, 1, adm_polar(30, 0)))));
    seed("adm", small);
    seed("adm", blob_text(rich_document()));
    seed_containers(small);
    seed_listener();
    seed_packets();
    static const char *const values[] = {
        "-1.5e1",   "30,10,2", "7.1.4", "urn:itu:speaker:UH+180", "\xEF\xBB\xBF\xC3\xA9\x9C<",
        "\xFF\xFE<"};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        seed("text", blob_text(values[i]));
    seed("table",
         blob_text("Take 1\n\ntime (ms),Yaw,roll_rad\n0,\"1,5\",-1\n# note\n1e3,\xE2\x88\x92"
                   "2,0\n"));
    seed("table",
         blob_text("\xEF\xBB\xBFyaw;pitch;time\r\n1.234,5;2;0\r\n;;\r\n7\xC2\xB0;3;1 000\r\n"));
    seed("table", blob_text("az,el\n30,0\n-30,0\n110,0\n-110,0\n45,35\n-45,35\n"));
    for (int i = 0; i < 20; i++)
        seed("sofa", pcm(noise(300, 0.9), 300, 8, 1));
    arena_free(&test_pool);
    return 0;
}
