/* How a result is to be taken. It sets a colour and a sign, and never replaces words. */
#ifndef PINNA_REPORT_TONE_H
#define PINNA_REPORT_TONE_H

typedef enum report_tone { TONE_NEUTRAL, TONE_GOOD, TONE_CAUTION, TONE_BAD } report_tone;

/* Its class in the style sheet. */
static inline const char *tone_class(report_tone value) {
    static const char *const classes[] = {[TONE_NEUTRAL] = "neutral",
                                          [TONE_GOOD] = "good",
                                          [TONE_CAUTION] = "caution",
                                          [TONE_BAD] = "bad"};
    return classes[value];
}

#endif
