\version "2.22.0"
\language "english"

\header {
  title = \markup \center-column { "A lesson with a title that is far too" "long for one line of the page" }
  pdftitle = "A lesson with a title that is far too long for one line of the page"
  composer = "Its Composer"
  pdfcomposer = "Its Composer"
  tagline = ##f
}

#(set-global-staff-size 22)

\paper {
  #(set-paper-size "letter")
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
  \key c \major \time 2/4 \partial 4 s4 | % 0
  \repeat volta 2 { s2 | % 1
  s2 | % 2
  \grace s8 s2 | % 3
  s2 | % 4
  } \alternative { { s2 | } % 5
  { s2 | } } % 6
  s2 | % 7
  s2 | % 8
  s2 | % 9
  s2 \bar "|." | % 10
}

upperMarks = {
  \clef treble \tempo 4 = 60 s4 | % 0
  \repeat volta 2 { s2 | % 1
  s2 | % 2
  \grace s8 s2 | % 3
  s2 | % 4
  } \alternative { { s2 | } % 5
  { s2 | } } % 6
  s2 | % 7
  s2 | % 8
  s2 | % 9
  s2 | % 10
}

upperOne = {
  c''4~^1( | % 0
  \repeat volta 2 { c''4 d''4 | % 1
  e''4) r4 | % 2
  \slashedGrace a''8^5 g''4 fs''!4 | % 3
  <c''^1 e''^3>2 | % 4
  } \alternative { { d''4 c''4\laissezVibrer | } % 5
  { d''2^2 | } } % 6
  c''4 r4 | % 7
  e''2^\trill^\markup \teeny \sharp | % 8
  c''2 | % 9
  c''2 | % 10
}

upperNames = \lyricmode {
  "Do"4 | % 0
  \repeat volta 2 { \skip 4 "Re"4 | % 1
  "Mi"2 | % 2
  \grace { \skip 8 } "Sol"4 "Fa♯"4 | % 3
  \markup \center-column { "Mi" "Do" } 2 | % 4
  } \alternative { { "Re"4 "Do"4 | } % 5
  { "Re"2 | } } % 6
  "Do"2 | % 7
  "Mi"2 | % 8
  "Do"2 | % 9
  "Do"2 | % 10
}

lowerMarks = {
  \clef bass s4 | % 0
  \repeat volta 2 { s2 | % 1
  s2 | % 2
  \grace s8 s2 | % 3
  s2 | % 4
  } \alternative { { s2 | } % 5
  { s2 | } } % 6
  s2 | % 7
  s2 | % 8
  s2 | % 9
  s2 | % 10
}

lowerOne = {
  r4 | % 0
  \repeat volta 2 { c2_5 | % 1
  g2 | % 2
  \grace s8 d2_2 | % 3
  c2 | % 4
  } \alternative { { g,2_5 | } % 5
  { <g,_5 d_1>2 | } } % 6
  \tuplet 3/2 { c8_4[ e8 g8_1] } \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[^\markup \italic "sim." e8 g8] } | % 7
  \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[ e8 g8] } \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[ e8 g8] } | % 8
  \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[ e8 g8] } \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[ e8 g8] } | % 9
  \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[ e8 g8] } \once \omit TupletNumber \once \omit TupletBracket \tuplet 3/2 { c8[ e8 g8] } | % 10
}

lowerNames = \lyricmode {
  \skip 4 | % 0
  \repeat volta 2 { "Do"2 | % 1
  "Sol"2 | % 2
  \grace { \skip 8 } "Re"2 | % 3
  "Do"2 | % 4
  } \alternative { { "Sol"2 | } % 5
  { \markup \center-column { "Re" "Sol" } 2 | } } % 6
  "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 | % 7
  "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 | % 8
  "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 | % 9
  "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 "Do"1*1/12 "Mi"1*1/12 "Sol"1*1/12 | % 10
}

dynamicMarks = {
  s4 | % 0
  \repeat volta 2 { s2 | % 1
  s2 | % 2
  \grace s8 s2 | % 3
  s2 | % 4
  } \alternative { { s2 | } % 5
  { s2 | } } % 6
  s2 | % 7
  s2\> | % 8
  s2 | % 9
  s2\!\p | % 10
}

pedalMarks = {
  s4 | % 0
  \repeat volta 2 { s2-\markup \italic "con pedale" | % 1
  s2 | % 2
  \grace s8 s2 | % 3
  s2 | % 4
  } \alternative { { s2 | } % 5
  { s2 | } } % 6
  s2 | % 7
  s2 | % 8
  s2 | % 9
  s2 | % 10
}

\score {
  <<
    \new PianoStaff \with { connectArpeggios = ##t } <<
      \new Staff = "upper" << \signatures \new Voice \upperMarks \new Voice \upperOne >>
      \new Lyrics \upperNames
      \new Dynamics \with { \override VerticalAxisGroup.staff-affinity = #UP } \dynamicMarks
      \new Staff = "lower" << \signatures \new Voice \lowerMarks \new Voice \lowerOne >>
      \new Lyrics \lowerNames
      \new Dynamics \with { pedalSustainStyle = #'mixed \override VerticalAxisGroup.staff-affinity = #UP } \pedalMarks
    >>
  >>
  \layout {
    \context { \Score autoBeaming = ##f \override MetronomeMark.padding = #2.5 \override Fingering.add-stem-support = ##t }
    \context { \Staff \numericTimeSignature ottavationMarkups = #ottavation-simple-ordinals }
    \context {
      \Lyrics
      \override LyricText.font-size = #-1
      \override LyricText.font-family = #'sans
      \override LyricText.baseline-skip = #2
      \override LyricText.X-offset = #(lambda (name) (- 0.65 (interval-center (ly:grob-extent name name X))))
      \override LyricSpace.minimum-distance = #0.8
      \override VerticalAxisGroup.nonstaff-relatedstaff-spacing.padding = #0.8
    }
  }
}
