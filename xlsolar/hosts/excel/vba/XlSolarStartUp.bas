' Runs once, when Excel has finished starting.
Option Explicit
Option Private Module

Public Sub XlSolarStart()
    Dim book As Workbook, active As Workbook, wasUpdating As Boolean
    ' The formulas work without their help, so nothing here may stop Excel.
    On Error Resume Next
    Set active = ActiveWorkbook
    wasUpdating = Application.ScreenUpdating
    Application.ScreenUpdating = False
    ' Excel refuses to describe the functions of a hidden workbook.
    ThisWorkbook.IsAddin = False
    XlSolarDescribeAll
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
    If Not active Is Nothing Then active.Activate
    Application.ScreenUpdating = wasUpdating
    For Each book In Application.Workbooks
        XlSolarBind book
    Next
    ThisWorkbook.Listen
End Sub

Public Sub XlSolarDescribe(ByVal functionName As String, ByVal summary As String, Optional argumentHelp As Variant)
    Dim macro As String
    macro = "'" & ThisWorkbook.Name & "'!" & functionName
    On Error Resume Next
    If IsMissing(argumentHelp) Then
        Application.MacroOptions Macro:=macro, Description:=summary, Category:="$category"
    Else
        Application.MacroOptions Macro:=macro, Description:=summary, Category:="$category", _
            ArgumentDescriptions:=argumentHelp
    End If
End Sub
