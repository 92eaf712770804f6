/* The style sheets. Both follow the reader's choice of light or dark. */
#ifndef PINNA_REPORT_STYLE_H
#define PINNA_REPORT_STYLE_H

#include "base/text.h"

/* Lines have the classes c0 and up. */
enum { STYLE_COLOURS = 8 };

/* The colours, and all that is drawn in SVG. */
void style_add_for_plots(text *out);

/* The rest of a page. */
void style_add_for_page(text *out);

#endif
