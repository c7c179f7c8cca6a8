# shellcheck shell=bash
# Commands and options come from the programs' own help, so they cannot fall behind.
_atrialab() {
    local typed=${COMP_WORDS[COMP_CWORD]} command=("$1") word help names
    local subcommands='/^Subcommands:/I,/^$/s/^  \([a-z][a-z-]*\).*/\1/p'
    help=$("$1" --help 2>/dev/null)
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if sed -n "$subcommands" <<<"$help" | grep -qxF -- "$word"; then
            command+=("$word")
            help=$("${command[@]}" --help 2>/dev/null)
        fi
    done
    if [[ $typed == -* ]]; then
        names=$(grep -E '^ {2,10}-' <<<"$help" | grep -o -- '--[a-z][a-z-]*' | sort -u)
    else
        names=$(sed -n "$subcommands" <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$names" -- "$typed")
}
complete -o default -F _atrialab atrialab atrialab-cli
