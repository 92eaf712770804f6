#include "report/style.h"

#include "base/numeric.h"

/* The lines' colours follow Okabe and Ito's, which stay apart for the colour-blind. Paper is
 * always light. */
static const char *const PLOT_RULES[] = {
    ":root{--ink:#1d2329;--soft:#59636e;--back:#f3f5f7;--paper:#fff;--rule:#dde2e7;"
    "--good:#17753f;--caution:#965f00;--bad:#c0262d;--c0:#0072b2;--c1:#d55e00;--c2:#009e73;"
    "--c3:#b5508a;--c4:#b08500;--c5:#3fa7dc;--c6:#6a51c4;--c7:#666}",
    "@media screen and (prefers-color-scheme:dark){:root{--ink:#e3e7ec;--soft:#9ba6b2;"
    "--back:#11151a;--paper:#1b2027;--rule:#323943;--good:#56d48a;--caution:#f0b849;"
    "--bad:#ff8078;--c0:#56b4e9;--c1:#f5944a;--c2:#3fd0a4;--c3:#e08fc0;--c4:#e6d84a;"
    "--c5:#a9e2f5;--c6:#a995f5;--c7:#aaa}}",
    ".c0{color:var(--c0)}.c1{color:var(--c1)}.c2{color:var(--c2)}.c3{color:var(--c3)}"
    ".c4{color:var(--c4)}.c5{color:var(--c5)}.c6{color:var(--c6)}.c7{color:var(--c7)}",
    ".neutral{color:var(--ink)}.good{color:var(--good)}.caution{color:var(--caution)}"
    ".bad{color:var(--bad)}",
    "text{font:12px system-ui,sans-serif;fill:var(--soft)}.x{text-anchor:middle}"
    ".y,.turned{text-anchor:end}",
    ".grid{stroke:var(--rule)}.zero{stroke:var(--soft);opacity:.55}",
    "path{fill:none;stroke:currentColor;stroke-width:2;stroke-linejoin:round;"
    "stroke-linecap:round;vector-effect:non-scaling-stroke}",
    ".dense{stroke-width:1.4}.dashed{stroke-dasharray:6 5}.dots{stroke-width:7}"
    ".specks{stroke-width:3.5;opacity:.75}.crowd{opacity:.5}.crowd path{stroke-width:1}"
    ".crowd .dots{stroke-width:6}.crowd:hover{opacity:1}.crowd:hover path{stroke-width:3}"
    ".crowd:hover .dots{stroke-width:9}",
    ".fill,.shade,.band{fill:currentColor;stroke:none}.shade{opacity:.18}.band{opacity:.12}",
    ".blob{stroke-width:9}.flag{fill:currentColor;fill-opacity:.3;stroke-width:1.5}",
    ".limit{stroke:currentColor;stroke-width:1.3;stroke-dasharray:5 4}"
    ".point{fill:currentColor;stroke:var(--paper);stroke-width:2}",
    ".label{fill:currentColor;font-weight:600;stroke:var(--paper);stroke-width:3.5;"
    "stroke-linejoin:round;paint-order:stroke}",
};

static const char *const PAGE_RULES[] = {
    ":root{color-scheme:light dark;-webkit-text-size-adjust:100%;print-color-adjust:exact;"
    "-webkit-print-color-adjust:exact}*{box-sizing:border-box}",
    "body{margin:0 auto;padding:clamp(.75rem,3vw,2rem);max-width:76rem;background:var(--back);"
    "color:var(--ink);font:15px/1.5 system-ui,sans-serif;display:grid;gap:1rem;"
    "grid-template-columns:repeat(auto-fill,minmax(min(29rem,100%),1fr))}",
    "body>*{grid-column:1/-1;margin:0;min-width:0;overflow-wrap:anywhere}body>p{max-width:50rem}",
    "h1{font-size:1.5rem;line-height:1.2}h2{font-size:1.2rem;line-height:1.3;margin-top:1.2rem}",
    ".subject{margin-top:-.7rem;color:var(--soft)}footer{color:var(--soft);font-size:.85rem}",
    "figure,.verdict,.figures>div,.facts,.findings,.table{background:var(--paper);"
    "border:1px solid var(--rule);border-radius:8px}",

    /* The answer. */
    "body>.verdict{max-width:none;display:flex;gap:.75rem;padding:1rem;font-size:1.15rem;"
    "font-weight:600;line-height:1.4;border-left:6px solid}.verdict.neutral{color:var(--c0)}",
    ".verdict span,.findings div{color:var(--ink)}",
    ".sign{flex:none;width:1.4em;height:1.4em;border-radius:50%;background:currentColor;"
    "text-align:center;line-height:1.4;font-weight:700;font-style:normal}",
    ".sign:after{content:'i';color:var(--paper)}.good>.sign:after{content:'\\2713'}"
    ".caution>.sign:after{content:'!'}.bad>.sign:after{content:'\\2715'}",
    ".figures{display:flex;flex-wrap:wrap;gap:.6rem}"
    ".figures>div{flex:1 1 9.5rem;min-width:0;padding:.65rem .85rem}dd{margin:0}",
    "dt,.figures small,.findings small{color:var(--soft);font-size:.85rem;font-weight:400}",
    ".figures b{font-size:1.45rem;font-weight:600;line-height:1.3}.figures .aside{display:block}",
    ".facts{display:grid;grid-template-columns:fit-content(35%) 1fr;gap:.3rem 1.2rem;"
    "padding:.8rem 1rem;align-items:baseline}.facts dt{overflow-wrap:normal}",
    ".findings{list-style:none;padding:0 1rem}.findings li{display:flex;gap:.7rem;padding:.6rem 0}"
    ".findings li+li{border-top:1px solid var(--rule)}.findings small{display:block}"
    ".findings .neutral{color:var(--c0)}",

    /* A table that is too wide scrolls, with a shadow at the side where there is more. */
    ".table{overflow-x:auto;background:linear-gradient(270deg,var(--paper) 40%,#0000) right/3rem "
    "100% no-repeat local,linear-gradient(270deg,#8888,#0000) right/1rem 100% no-repeat "
    "var(--paper)}",
    "table{border-collapse:collapse;min-width:100%;font-size:.92rem;overflow-wrap:normal}",
    "th,td{padding:.35rem .75rem;text-align:left}td{border-top:1px solid var(--rule)}",
    "th{color:var(--soft);font-size:.85rem;font-weight:600;vertical-align:bottom}",
    "td{white-space:nowrap}td.long{white-space:normal;overflow-wrap:anywhere;min-width:11rem}",
    ".n{text-align:right;font-variant-numeric:tabular-nums}.n+:not(.n){padding-left:1.2rem}",
    "tr>:first-child{position:sticky;left:0;background:var(--paper)}",

    /* Plots. */
    "body>figure{grid-column:auto;padding:.85rem 1rem .6rem;container-type:inline-size;"
    "display:flex;flex-direction:column}body>figure.wide{grid-column:1/-1}",
    "figcaption{margin-bottom:.4rem;font-weight:600}figcaption small{display:block;"
    "font-weight:400}figcaption small,.axis,.key,.csv{font-size:.8rem;color:var(--soft)}",
    ".axis.across{text-align:center}.area{margin:.6rem 1rem 0 0}",
    ".area>svg{display:block;width:100%;height:15rem;overflow:visible}",
    ".area.scaled>svg{height:auto;margin:auto}image{image-rendering:pixelated}",
    ".key{display:flex;flex-wrap:wrap;gap:.1rem 1.1rem;margin:.4rem 0 0;padding:0;"
    "list-style:none}.key li{color:var(--ink)}",
    ".key i{display:inline-block;width:1.2rem;margin-right:.4rem;vertical-align:middle;"
    "border-top:3px solid}.key .dashed{border-top-style:dotted}"
    ".key .flag{width:.6rem;height:.8rem;border:2px solid}.key .dots{width:0;border:4px "
    "solid;border-radius:50%}",
    ".csv{margin-top:auto;padding:.3rem 0 .2rem 1rem;align-self:flex-end}",
    ".bar{width:min(20rem,85%);margin:.6rem auto 1.3rem;height:.6rem}"
    ".bar svg{display:block;width:100%;height:100%;overflow:visible}",
    ".rows{display:grid;grid-template-columns:minmax(0,min(30%,13rem)) minmax(0,1fr);gap:.5rem;"
    "margin:.3rem 1rem 1.6rem 0;font-size:.78rem}.rows>svg{width:100%;overflow:visible}",
    ".names{display:grid;grid-auto-rows:1fr;align-items:center;line-height:1.2}"
    ".names>*{overflow:hidden;text-overflow:ellipsis;white-space:nowrap}"
    ".names .quiet{color:var(--soft);font-style:italic}"
    ".names.tall>*{white-space:normal;max-height:3.6em}",
    ".cells{overflow-x:auto}.cells td,.cells th{text-align:center;padding:.3rem .4rem;border:0;"
    "font-size:.8rem}.cells td{border:1px solid var(--paper);min-width:2.6rem}"
    ".cells tr>:first-child{text-align:left;min-width:4rem;max-width:11rem;"
    "overflow-wrap:break-word;vertical-align:middle}",
    ".plans{display:grid;gap:.7rem;grid-template-columns:repeat(auto-fill,minmax(min(5.6rem,22%),"
    "1fr));"
    "font-size:.75rem}.plans div{overflow:hidden;text-overflow:ellipsis;white-space:nowrap}"
    ".plans path:not(.dots){stroke-width:1.2}.plans svg{display:block;width:100%;border:1px solid "
    "var(--rule);border-radius:4px}",
    "@container(max-width:28rem){.mid{display:none}}@container(max-width:46rem){.far{display:none}"
    "}",
    "@container(max-width:38rem){.rows .mid{display:none}}"
    "@container(max-width:56rem){.rows .far{display:none}}",
    "@media(max-width:30rem){body>figure{padding:.7rem .7rem .4rem}th,td{padding:.35rem .5rem}"
    "body>.verdict{font-size:1.02rem;padding:.8rem}}",

    "@page{margin:14mm}@media print{body{grid-template-columns:1fr 1fr;gap:.6rem;padding:0;"
    "background:none;font-size:10pt}.csv{display:none}h2,figcaption{break-after:avoid}"
    "figure,tr,li,.rows,.figures,.plans div{break-inside:avoid}figure.long{break-inside:auto}"
    "body>figure{display:block}.area>svg{height:10rem}.table,.cells{overflow:visible}"
    ".table{background:none}td{white-space:normal;padding-block:.15rem}"
    "tr>:first-child{position:static}}",
};

static void add_rules(const char *const *rules, size_t count, text *out) {
    text_add(out, "<style>\n");
    for (size_t i = 0; i < count; i++)
        text_add(out, "%s\n", rules[i]);
    text_add(out, "</style>\n");
}

void style_add_for_plots(text *out) {
    add_rules(PLOT_RULES, COUNT_OF(PLOT_RULES), out);
}

void style_add_for_page(text *out) {
    add_rules(PAGE_RULES, COUNT_OF(PAGE_RULES), out);
}
