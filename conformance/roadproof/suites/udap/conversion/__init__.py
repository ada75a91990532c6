"""The part of the suite that plays a V-Log device, and reads the MAP and SPATs as a Broker."""
