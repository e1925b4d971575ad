package main

import (
	"os"
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"
)

// The scripts hold the flags themselves. The library's own way runs the
// program at each Tab, which would load OpenCV each time.
const bashCompletion = `_vid2score() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} choices
	case $before in
{{- range $flag, $values := .Choices}}
	--{{$flag}}) choices="{{$values}}" ;;
{{- end}}
	completion) choices="bash zsh fish" ;;
	*)
		if [[ $word == -* ]]; then
			case ${COMP_WORDS[1]} in
{{- range .App.Commands}}
			{{.Name}}) choices="{{flags .Flags}}" ;;
{{- end}}
			*) choices="{{flags .App.Flags}}" ;;
			esac
		elif [[ $COMP_CWORD == 1 && -n $word && -z $(compgen -f -- "$word") ]]; then
			choices="{{range .App.Commands}}{{.Name}} {{end}}"
		fi
		;;
	esac
	COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _vid2score vid2score
`

const zshCompletion = `#compdef vid2score
_vid2score() {
	case $words[CURRENT-1] in
{{- range $flag, $values := .Choices}}
	--{{$flag}}) compadd -- {{$values}} ;;
{{- end}}
	completion) compadd -- bash zsh fish ;;
	*)
		if [[ $PREFIX == -* ]]; then
			case $words[2] in
{{- range .App.Commands}}
			{{.Name}}) compadd -- {{flags .Flags}} ;;
{{- end}}
			*) compadd -- {{flags .App.Flags}} ;;
			esac
		else
			(( CURRENT == 2 )) && compadd --{{range .App.Commands}} {{.Name}}{{end}}
			_files
		fi
		;;
	esac
}
if [[ $funcstack[1] == _vid2score ]]; then _vid2score; else compdef _vid2score vid2score; fi
`

var flagChoices = map[string]string{
	"format": "musicxml mxl mid pdf ly json",
	"keys":   "88 76 61 49 37 25",
	"time":   "2/4 3/4 4/4 2/2 3/8 6/8 9/8 12/8",
}

func printCompletion(c *cli.Context) error {
	switch strings.Join(c.Args().Slice(), " ") {
	case "bash":
		return fillScript(bashCompletion, c.App)
	case "zsh":
		return fillScript(zshCompletion, c.App)
	case "fish":
		script, err := c.App.ToFishCompletion()
		if err == nil {
			_, err = os.Stdout.WriteString(strings.ReplaceAll(script, "`", "")) // they mark a value's name for --help
		}
		return err
	default:
		return usagef("name your shell: vid2score completion bash, zsh or fish")
	}
}

func fillScript(script string, app *cli.App) error {
	parsed := template.Must(template.New("").Funcs(template.FuncMap{"flags": longNames}).Parse(script))
	return parsed.Execute(os.Stdout, map[string]any{"App": app, "Choices": flagChoices})
}

func longNames(flags []cli.Flag) string {
	names := []string{"--help"}
	for _, flag := range flags {
		if flag != helpFlag {
			names = append(names, "--"+flag.Names()[0])
		}
	}
	return strings.Join(names, " ")
}
