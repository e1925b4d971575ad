\version "2.22.0"
\language "english"

\header {
  title = "\"Étude\" <b> & \\n #(exit 1) %} 'Элегия' $x \\"
  pdftitle = "\"Étude\" <b> & \\n #(exit 1) %} 'Элегия' $x \\"
  composer = "Anon. & Trad."
  pdfcomposer = "Anon. & Trad."
  tagline = ##f
}

#(set-global-staff-size 19)

\paper {
  top-margin = 14\mm
  bottom-margin = 14\mm
  left-margin = 15\mm
  right-margin = 15\mm
  indent = 8\mm
  markup-system-spacing.padding = #3
  top-system-spacing.padding = #3
  system-system-spacing.basic-distance = #16
  system-system-spacing.padding = #2.5
  bookTitleMarkup = \markup \column {
    \fill-line { \huge \larger \larger \bold \override #'(baseline-skip . 3.8) \fromproperty #'header:title }
    \vspace #0.4
    \fill-line { \null \fromproperty #'header:composer }
  }
}

signatures = {
  \key g \major \time 4/4 \partial 4 \grace s8 s4 | % 0
  s1 | % 1
  s1 | % 2
  s1 \bar "||" | % 3
  \key c \minor \time 6/8 \grace s8 s2. | % 4
  s2. \bar "|." | % 5
}

upperMarks = {
  \clef treble \tempo "Swing" 4 = 93 \grace s8 s4 | % 0
  s1 | % 1
  s1 | % 2
  s4 s4^\markup \italic "rit." \ottava #1 s2 | % 3
  \ottava #0 \tempo 4. = 60 \grace s8 s2. | % 4
  s2. | % 5
}

upperOne = {
  \slashedGrace c''8 b'8.[ c''16] | % 0
  <g' b' d''>4\arpeggio \tuplet 3/2 { e''8[ d''8 cs''!8] } \tuplet 3/2 { c''!4 e''8~ } e''4 | % 1
  \voiceOne d''2 r4 g''4~ | % 2
  g''4 a''4 b'''4 g''''4^\fermata | % 3
  \oneVoice \grace { f''16[ d''16] } ef''8[ fss''!8 aff''!8] <g'~ c''~ d''>4. | % 4
  <g' c'' ef''>2.^\fermata | % 5
}

upperTwo = {
  \grace s8 s4 | % 0
  s1 | % 1
  s4 \voiceTwo f'!8[ bf'!8] b'!2 | % 2
  d''2 g'''2 | % 3
  \grace s8 s2. | % 4
  s2. | % 5
}

lowerMarks = {
  \clef bass \grace s8 s4 | % 0
  s1 | % 1
  s2 \clef treble s2 | % 2
  s1 | % 3
  \clef bass \grace s8 s4. \ottava #-1 s4. | % 4
  s2. \ottava #0 | % 5
}

lowerOne = {
  \grace s8 r4 | % 0
  <g, d>2 <a, fs>2 | % 1
  g,2 d'4-. g'4-. | % 2
  R1 | % 3
  \grace s8 c4. c,,4.~ | % 4
  c,,2._\fermata | % 5
}

dynamicMarks = {
  \grace s8 s4\p | % 0
  s1 | % 1
  s8 s1*7/8\mf | % 2
  s1 | % 3
  \grace s8 s2.\ff | % 4
  s2. | % 5
}

pedalMarks = {
  \grace s8 s4 | % 0
  s2\sustainOn s2\sustainOff\sustainOn | % 1
  s4 s2.\sustainOff | % 2
  s1 | % 3
  \grace s8 s2. | % 4
  s2.\sustainOn | % 5
}

chordSymbols = \chordmode {
  \grace s8 s4 | % 0
  g2 fs2:m7.5-/+a | % 1
  s4 bf2.:maj7 | % 2
  s1 | % 3
  \grace s8 s2. | % 4
  s2. | % 5
}

chordSuffixes = {
  <c ef g>1-\markup "m"
  <c ef gf>1-\markup "dim"
  <c e gs>1-\markup "aug"
  <c e g bf>1-\markup "7"
  <c e g b>1-\markup "maj7"
  <c ef g bf>1-\markup "m7"
  <c ef gf bff>1-\markup "dim7"
  <c ef gf bf>1-\markup "m7♭5"
  <c e g a>1-\markup "6"
  <c ef g a>1-\markup "m6"
  <c d g>1-\markup "sus2"
  <c f g>1-\markup "sus4"
}

\score {
  <<
    \new ChordNames \with {
      chordNameExceptions = #(sequential-music-to-chord-exceptions chordSuffixes #t)
      \override ChordName.font-size = #0
    } \chordSymbols
    \new PianoStaff \with { connectArpeggios = ##t } <<
      \new Staff = "upper" << \signatures \new Voice \upperMarks \new Voice \upperOne \new Voice \upperTwo >>
      \new Dynamics \dynamicMarks
      \new Staff = "lower" << \signatures \new Voice \lowerMarks \new Voice \lowerOne >>
      \new Dynamics \with { pedalSustainStyle = #'mixed \override VerticalAxisGroup.staff-affinity = #UP } \pedalMarks
    >>
  >>
  \layout {
    \context { \Score autoBeaming = ##f \override MetronomeMark.padding = #2.5 \override Fingering.add-stem-support = ##t }
    \context { \Staff \numericTimeSignature ottavationMarkups = #ottavation-simple-ordinals }
  }
}
