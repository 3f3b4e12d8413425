# shellcheck shell=bash
# Completion for asterism(1). It takes commands, options and their values from the program's own help.

_asterism() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} command='' choices help earlier
  # Bash cuts --format=csv into three words.
  if [[ $word == = ]]; then
    word=''
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  for earlier in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -n $command || $earlier != [a-z]* ]] || command=$earlier
  done
  help=$("${1/#\~/$HOME}" ${command:+"$command"} --help 2>/dev/null)

  if [[ $word == -* ]]; then
    choices=$(sed -n 's/^  \(-[a-z],\)\?\(--[a-z-]*\).*/\2/p' <<<"$help")
  elif [[ $option == --* && $help =~ $'\n'"  $option "([a-z-]+\|[a-z|-]+) ]]; then
    choices=${BASH_REMATCH[1]//|/ }
  elif [[ -z $command ]]; then
    choices=$(sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\).*/\1/p' <<<"$help")
  fi
  # Where nothing matches, bash offers file names.
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _asterism asterism
