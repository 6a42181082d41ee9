<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-glisten">
    <comment>glisten bundle</comment>
    <sub-class-of type="application/zip"/>
    <icon name="glisten"/>
    <glob pattern="*.glisten"/>
  </mime-type>
</mime-info>
