#compdef pinna
# Completion for zsh. It asks the command for its help, so it is never out of date.
local -a names name choices
local values
names=(${(f)"$($words[1] --help | sed -n 's/^  \([a-z]*\( [a-z][a-z]*\)\?\)  .*/\1/p')"})
name=($words[2])
choices=(${${(M)names:#$words[2] *}#* })
(($#choices)) && name+=($words[3])

if ((CURRENT == 2)); then
    compadd -- ${(u)names%% *}
elif ((CURRENT == 3 && $#choices)); then
    compadd -- $choices
elif [[ $PREFIX == -* ]]; then
    compadd -- ${(f)"$($words[1] $name --help-all 2>/dev/null | sed -n 's/^  \(-o, \)\?\(--[a-z-]*\).*/\2/p')"}
else
    values=$($words[1] $name --help-all 2>/dev/null |
        awk -v option="$words[CURRENT-1]" '/^  --/ && $1 == option && $2 ~ /\|/ { print $2 }')
    compadd -- ${${(s:|:)values}:#*[A-Z]*}
    [[ -z $values || $values == *FILE* ]] && _files
fi
