# shellcheck shell=bash
# Completion for bash. It asks the command for its help, so it is never out of date.
_pinna() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} names words
    local name=("${COMP_WORDS[1]}")
    names=$("$1" --help | sed -n 's/^  \([a-z]*\( [a-z][a-z]*\)\?\)  .*/\1/p')
    if grep -qF -- "${name[0]} " <<<"$names"; then name+=("${COMP_WORDS[2]}"); fi
    if ((COMP_CWORD == 1)); then
        words=$(cut -d' ' -f1 <<<"$names" | uniq)
    elif ((COMP_CWORD == ${#name[@]})); then
        words=$(awk -v first="${name[0]}" '$1 == first { print $2 }' <<<"$names")
    elif [[ $current == -* ]]; then
        words=$("$1" "${name[@]}" --help-all 2>/dev/null | sed -n 's/^  \(-o, \)\?\(--[a-z-]*\).*/\2/p')
    elif [[ $previous == --* ]]; then
        words=$("$1" "${name[@]}" --help-all 2>/dev/null |
            awk -v option="$previous" '/^  --/ && $1 == option && $2 ~ /\|/ { gsub(/\|/, "\n", $2); print $2 }')
        if [[ $words == *FILE* ]]; then
            compopt -o filenames 2>/dev/null
            mapfile -t COMPREPLY < <(compgen -f -- "$current")
        fi
        words=$(grep -v '[A-Z]' <<<"$words")
    fi
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "${words:-}" -- "$current")
}
complete -o default -F _pinna pinna
