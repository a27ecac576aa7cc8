package cli

import (
	"errors"
	"strings"
	"time"
)

// timeValue is a positive duration. A bare number counts seconds.
type timeValue time.Duration

func (v *timeValue) Type() string { return "DURATION" }

func (v *timeValue) String() string { return time.Duration(*v).String() }

func (v *timeValue) Set(text string) error {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return errors.New("want a positive duration, such as 500ms, 30s or 2h")
	}
	*v = timeValue(d)
	return nil
}
