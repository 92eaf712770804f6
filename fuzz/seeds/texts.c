/* Values of settings, and tables. */
#include "seeds.h"

static void seed_answers(void) {
    static const char *const tables[] = {
        "listener,item,condition,score\n1,a,reference,100\n1,a,<script>,40\n01,b,reference,95\n"
        "2,a,reference,91\n2,a,<script>,\n2,b,<script>,7\n3,a,reference,10\nMean,a,b,3\n",
        "session_test_id,name,trial_id,rating_stimulus,rating_score,rating_time\n"
        "t,,training,C1,1,2\nt,,x,reference,100,5\nt,,x,C1,4,5\nt,,x,C1,6,7\nt,a,x,C1,4,5\n",
        "Listener;Group;Trial;Real;Answer\nA;8;1;1;yes\nA;8;2;0;TRUE\nA;8;2;0;1\nB;8;1;1;1\n"
        "B;8;2;0;0\nC;16;1;1;0\nC;16;2;0;1\n",
        "listener\tquality\tcondition\trating\troom\tunit\nA\tdistance\tx\t0,5\tdry\n"
        "B\tdistance\tx\t0,2\tdry\nA\ttilt\ty\t30\twet\tdeg\nA\tdistance\ty\t-1\twet\n",
        "listener,condition,azimuth,elevation,heard_azimuth,heard_elevation\nA,x,0,0,180,0\n"
        "A,x,30,10,20,5\nA,y,90,0,-90,0\nA,y,0,90,0,80\nB,x,0,0,0,0\nB,y,0,0,10,-90\n"};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        seed("answers", blob_text(tables[i]));
}

void seed_texts(void) {
    seed_answers();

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
    seed("table",
         blob_text("timestamp,qw,qx,qy,qz\n1700000000000,1,0,0,0\n1700000000020 ms,1,0,1,0\n"));
    seed("table",
         blob_text("{\"LoudspeakerLayout\":{\"Loudspeakers\":[{\"Azimuth\":30,\"Elevation\":0,"
                   "\"Gain\":1},{\"Azimuth\":-30,\"Elevation\":9,\"IsImaginary\":false}]}}"));
    seed("table", blob_text("az,el\n30,0\n-30,0\n110,0\n-110,0\n45,35\n-45,35\n"));
}
