<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook MathML Module V1.1b1//EN" "dbmathml.dtd">
<refentry id="glMaterial">
  <refnamediv><refname>glMaterial</refname><refpurpose>a page written for these tests</refpurpose></refnamediv>
  <refsynopsisdiv><title>C Specification</title>
    <funcsynopsis><funcprototype>
      <funcdef>void <function>glMaterialf</function></funcdef>
      <paramdef>GLenum <parameter>side</parameter></paramdef>
      <paramdef>GLenum <parameter>pname</parameter></paramdef>
      <paramdef>GLfloat <parameter>param</parameter></paramdef>
    </funcprototype></funcsynopsis>
    <funcsynopsis><funcprototype>
      <funcdef>void <function>glPopName</function></funcdef>
      <paramdef><parameter>void</parameter></paramdef>
    </funcprototype></funcsynopsis>
  </refsynopsisdiv>
  <refsect1 id="description"><title>Description</title>
    <informaltable><tgroup cols="2"><tbody>
      <row><entry><constant>GL_FOG_BIT</constant></entry><entry><constant>GL_FOG</constant> flag</entry></row>
      <row><entry></entry><entry>Something in mere words</entry></row>
      <row><entry></entry><entry><constant>GL_LIGHT</constant><emphasis>i</emphasis> where i &lt; GL_MAX_LIGHTS</entry></row>
    </tbody></tgroup></informaltable>
  </refsect1>
  <refsect1 id="errors"><title>Errors</title>
    <para><constant>GL_INVALID_ENUM</constant> is generated if <parameter>side</parameter> is not
      <constant>GL_FRONT</constant> or <constant>GL_BACK</constant>.</para>
    <para><constant>GL_INVALID_VALUE</constant> is generated if a specular exponent outside the range
      <mml:math><mml:mfenced open="[" close="]"><mml:mn>1</mml:mn>&it;<mml:mn>64</mml:mn></mml:mfenced></mml:math>
      is specified.</para>
    <para><constant>GL_STACK_UNDERFLOW</constant> is generated if <function>glPopName</function> is called while the
      name stack is empty.</para>
    <para><constant>GL_INVALID_OPERATION</constant> is generated if the moon is full.</para>
  </refsect1>
</refentry>
